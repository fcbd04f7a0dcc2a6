package weblog.sample;

import java.util.Map;
import java.util.Random;

/** Story 3's web server, which decides how many bytes each response has. */
final class Server {
  /** The size of the short page that comes with a redirection or an error. */
  private static final Map<Integer, String> PAGE_SIZES =
      Map.of(301, "245", 403, "199", 404, "1187", 500, "528", 503, "299");

  private static final int LARGE_FILE = 50_000;

  private final Random random;

  Server(Random random) {
    this.random = random;
  }

  /** Returns a request with the size that suits its status. */
  Request logged(Request request) {
    int status = request.status();
    if (status == 304 || request.request().startsWith("HEAD ")) {
      // Part 2 teaches with the blank that some servers leave after a missing size.
      return request.answered(status, Request.NONE, random.nextInt(8) == 0);
    }
    // Now and then a browser asks only for the rest of a picture whose download broke off.
    int bytes = status == 200 ? Integer.parseInt(request.size()) : 0;
    if (bytes > LARGE_FILE && random.nextInt(25) == 0) {
      return request.answered(206, Integer.toString(1 + random.nextInt(bytes - 1)), false);
    }
    return request.answered(status, PAGE_SIZES.getOrDefault(status, request.size()), false);
  }
}
