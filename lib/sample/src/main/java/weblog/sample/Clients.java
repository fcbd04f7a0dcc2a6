package weblog.sample;

import java.util.List;
import weblog.sample.Request.Client;

/** Names clients by number, only with domains and addresses that are reserved for examples. */
final class Clients {
  private static final List<String> ROLES = List.of("proxy", "dial", "pc", "gate", "lab", "ppp");
  private static final List<String> DOMAINS =
      List.of("campus", "online", "library", "school", "metro", "works", "island");
  private static final List<String> SYSTEMS =
      List.of(
          "Windows NT 10.0; Win64; x64",
          "Macintosh; Intel Mac OS X 10_15_7",
          "Windows NT 10.0; Win64; x64",
          "X11; Linux x86_64");
  private static final List<String> ROBOTS =
      List.of("Mozilla/5.0 (compatible; ExampleBot/2.1; +https://bot.example/)", "curl/8.5.0");
  private static final List<String> REFERRERS =
      List.of(
          "-",
          "https://search.example/?q=night+sky",
          "-",
          "https://search.example/",
          "-",
          "https://news.example/science",
          "https://forum.example/t/telescopes");

  private Clients() {}

  static Client person(int id) {
    return new Client(host(id), browser(id));
  }

  static String host(int id) {
    if (id % 4 == 3) {
      int n = id / 4;
      return n < 1 << 16
          ? "198.18." + n % 256 + "." + n / 256
          : "2001:db8::" + Integer.toHexString(n >> 16) + ":" + Integer.toHexString(n & 0xffff);
    }
    return ROLES.get(id % ROLES.size())
        + "-"
        + id
        + "."
        + DOMAINS.get(id % DOMAINS.size())
        + ".example";
  }

  /** Returns the agent of a browser, or for one client in eleven that of a program. */
  static String agent(int id) {
    return id % 11 == 0 ? ROBOTS.get(id / 11 % ROBOTS.size()) : browser(id);
  }

  static String browser(int id) {
    int version = 100 + id % 37;
    String system = SYSTEMS.get(id / 11 % SYSTEMS.size());
    return switch (id % 11) {
      case 1, 2 ->
          "Mozilla/5.0 ("
              + system
              + "; rv:"
              + version
              + ".0) Gecko/20100101 Firefox/"
              + version
              + ".0";
      case 3, 4 ->
          "Mozilla/5.0 (iPhone; CPU iPhone OS 17_"
              + id % 7
              + " like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17."
              + id % 7
              + " Mobile/15E148 Safari/604.1";
      default ->
          "Mozilla/5.0 ("
              + system
              + ") AppleWebKit/537.36 (KHTML, like Gecko) Chrome/"
              + version
              + ".0.0.0 Safari/537.36";
    };
  }

  static String referrer(int visit) {
    return REFERRERS.get(visit % REFERRERS.size());
  }
}
