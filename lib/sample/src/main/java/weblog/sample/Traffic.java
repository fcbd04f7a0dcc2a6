package weblog.sample;

import java.util.Random;

/** A few visits at a time, each asking for pages and then their images. */
final class Traffic {
  private static final int LINES_PER_HOST = 13;
  private static final String ORIGIN = "https://observatory.example";

  private static final class Visit {
    String host;
    String agent;
    String referrer;
    String page;
    int imagesLeft;
  }

  private final Random random;
  private final Site site;
  private final SampleLog.Format format;
  private final Visit[] visits = new Visit[3];
  private final int hosts;
  private final int firstHost;
  private final int notFoundPer10000;

  Traffic(Random random, long lines, SampleLog.Format format) {
    this.random = random;
    this.format = format;
    site = new Site(random);
    hosts = (int) Math.min(1 << 30, 1 + lines / LINES_PER_HOST * (80 + random.nextInt(41)) / 100);
    firstHost = random.nextInt(900);
    notFoundPer10000 = 60 + random.nextInt(25);
  }

  void append(StringBuilder line, Rhythm rhythm, int hour, int second) {
    int slot = random.nextInt(visits.length);
    Visit visit = visits[slot];
    if (visit == null
        || (visit.imagesLeft == 0 && random.nextInt(100) >= rhythm.stayPercent(hour))) {
      visit = visits[slot] = newVisit();
    }
    String referrer = visit.page == null ? visit.referrer : ORIGIN + visit.page;
    String path = nextPath(visit, rhythm.isRush(hour));
    int status = status(rhythm.isRush(hour));
    if (status == 404) {
      path = site.missing();
    } else if (status == 302) {
      path = site.search();
    }

    Rhythm.appendTime(line.append(visit.host).append(" - - "), hour, second);
    int oddity = random.nextInt(status == 404 ? 40 : 2000);
    line.append(oddity == 3 ? " \"HEAD " : " \"GET ").append(path);
    line.append(
        switch (oddity) {
          case 0 -> "";
          case 1 -> " copy HTTP/1.0";
          case 2 -> "  HTTP/1.0";
          default -> " HTTP/1.0";
        });
    line.append("\" ").append(status).append(' ');
    if (status == 200 || status == 304) {
      line.append(status == 304 ? 0 : Site.size(path));
    } else {
      line.append(status == 302 && oddity % 6 != 0 ? "85" : "-");
    }
    if (format == SampleLog.Format.COMBINED) {
      line.append(" \"").append(referrer).append("\" \"").append(visit.agent).append('"');
    } else if (status == 404 && oddity > 33) {
      line.append(' ');
    }
  }

  private Visit newVisit() {
    double u = random.nextDouble();
    int id = firstHost + (int) (hosts * u * u);
    Visit visit = new Visit();
    visit.host = Clients.host(id);
    visit.agent = Clients.agent(id);
    visit.referrer = Clients.referrer(random.nextInt(1000));
    return visit;
  }

  private String nextPath(Visit visit, boolean rush) {
    if (visit.imagesLeft > 0) {
      visit.imagesLeft--;
      return site.image();
    }
    visit.imagesLeft = random.nextInt(6);
    visit.page = rush && random.nextInt(3) == 0 ? site.rushPage() : site.page();
    return visit.page;
  }

  private int status(boolean rush) {
    int draw = random.nextInt(10_000);
    if (draw < notFoundPer10000) {
      return 404;
    } else if (draw < 9000 - 170) {
      return 200;
    } else if (draw < 9000) {
      return 302;
    } else if (draw < 9850) {
      return 304;
    } else if (draw < 9854) {
      return 403;
    }
    int serverErrorsUpTo = rush ? 9870 : 9855;
    return draw < serverErrorsUpTo ? 500 : 200;
  }
}
