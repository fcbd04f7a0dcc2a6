package weblog.report.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class AnonymizerTest {
  private final Anonymizer anonymizer =
      new Anonymizer(Set.of("192.0.2.7", "pc-7.campus.example", "2001:db8::7")::contains);

  @Test
  void masksEachSpelling() {
    """
    /ip.192.0.2.7                        /ip.(address)
    /x%20198.51.100.9                    /x%(address)
    /%198.51.100.9                       /%(address)
    /%198%2e51%2e100%2e9                 /%(address)
    /a/2001%3Adb8%3A%3A7                 /a/(address)
    /a/2001%253adb8%253a%253a7/x         /a/(address)/x
    /::ffff:192.0.2.1                    /(address)
    /[2001:db8:0:0:0:0:0:1]:80           /[(address)]:80
    /ip-203-0-113-5.internal             /ip-(address).internal
    /203[.]0[.]113[.]5                   /(address)
    /203\\x2e0\\x2e113&#46;5             /(address)
    /3221225991/0xC0000207               /(address)/0x(address)
    /2001-db8--7.ipv6-literal.net        /(address).ipv6-literal.net
    http://www.PC-7.campus.example/a     http://www.(address)/a
    /to/ann.lee+x%40mail.example/ok      /to/(address)/ok
    https://ann:secret@site.example/     https://(hidden)/
    https://s.example/?q=ann+lee&p=2#x   https://s.example/?q=(hidden)&p=(hidden)
    https://s.example/?annlee            https://s.example/?(hidden)
    /go/s.example%3Fq%3Dann              /go/s.example%3Fq%3D(hidden)
    /cart;jsessionid=A1B2                /cart;jsessionid=(hidden)
    """
        .lines()
        .map(line -> line.split(" +", 2))
        .forEach(pair -> assertEquals(pair[1], anonymizer.mask("path", pair[0])));
  }

  @Test
  void leavesOrdinaryTextAlone() {
    for (String text :
        List.of(
            "/",
            "/blog/2024-03-05/a%20b.html",
            "/lib/jquery-3.7.1.min.js",
            "/img/logo@2x.png",
            "/npm/left-pad@1.3.0",
            "/order/1709632800",
            "/doc/Net::HTTP",
            "2024-03-05 10:00:00",
            "https://campus.example/")) {
      assertEquals(text, anonymizer.mask("path", text));
    }
  }

  @Test
  void goesByTheColumn() {
    Object name = anonymizer.mask("host", "192.0.2.7");
    assertTrue(name.toString().matches("client-[0-9a-f]{8}"));
    assertEquals(name, anonymizer.mask("host", "192.0.2.7"));
    assertEquals(name, anonymizer.mask("host", name));
    assertNotEquals(name, new Anonymizer(text -> false).mask("host", "192.0.2.7"));
    assertEquals("(hidden)", anonymizer.mask("user", "ann"));
    assertEquals("q=(hidden)", anonymizer.mask("query", "q=ann"));
    assertEquals("[(address)]", anonymizer.mask("hosts", List.of("pc-7.campus.example")));
    assertEquals("{ip=(address)}", anonymizer.mask("extra", Map.of("ip", "203.0.113.5")));
  }

  /** Whatever stands around an address, and however it is escaped, none of its parts is left. */
  @Test
  void noPartOfARandomAddressIsLeft() {
    Random random = new Random(16);
    Anonymizer byPatternAlone = new Anonymizer(text -> false);
    List<String> around =
        List.of("", "/", "x", "ip.", "%20", "%", "-", "_", ":", "[", "]", "=", ".");
    for (int i = 0; i < 20_000; i++) {
      String address = randomAddress(random);
      String text =
          "/"
              + around.get(random.nextInt(around.size()))
              + escaped(escaped(address, random), random)
              + around.get(random.nextInt(around.size()));
      String masked = (String) byPatternAlone.mask("path", text);
      // The only digits outside the address are those of %20.
      assertTrue(
          masked.replace("%20", "").chars().noneMatch(Character::isDigit), text + " " + masked);
    }
  }

  private static String randomAddress(Random random) {
    String four =
        random.ints(4, 0, 256).mapToObj(Integer::toString).collect(Collectors.joining("."));
    String groups =
        random.ints(6, 0, 1 << 16).mapToObj(Integer::toHexString).collect(Collectors.joining(":"));
    return switch (random.nextInt(5)) {
      case 0 -> four;
      case 1 -> "::ffff:" + four;
      case 2 -> "2001:db8:" + groups;
      case 3 -> "2001:DB8::" + groups.substring(0, groups.indexOf(':')).toUpperCase(Locale.ROOT);
      default -> "64:ff9b::" + four;
    };
  }

  /** Escapes no characters, the punctuation, or any at random. */
  private static String escaped(String text, Random random) {
    int how = random.nextInt(3);
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean escape = how == 1 ? !Character.isLetterOrDigit(c) : how == 2 && random.nextBoolean();
      out.append(escape ? String.format(random.nextBoolean() ? "%%%02x" : "%%%02X", (int) c) : c);
    }
    return out.toString();
  }
}
