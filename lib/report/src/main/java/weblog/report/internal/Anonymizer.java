package weblog.report.internal;

import com.google.common.net.InetAddresses;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;
import weblog.rows.FetchedRows;

/** Masks clients in the cells of a report. In doubt, it masks too much. */
public final class Anonymizer {
  private static final Set<String> HIDDEN = Set.of("line", "_corrupt_record", "user", "ident");
  private static final int MAX_SEARCHED_LENGTH = 8192;
  private static final int MAX_ESCAPED_ADDRESS_LENGTH = 512;
  private static final int MAX_NAME_LENGTH = 253;

  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)";

  private static final List<Pattern> ADDRESSES =
      List.of(
          // 192.0.2.7, with all digits and dots that touch it; also in octal and hexadecimal
          Pattern.compile("(?<!\\d)\\d++(?:\\.\\d++){3,}+"),
          Pattern.compile("(?i)0x\\p{XDigit}{1,2}(?:\\.0x\\p{XDigit}{1,2}){3}"),
          // ip-192-0-2-7 and 192_0_2_7
          Pattern.compile("(?<!\\d)" + OCTET + "(?:[-_]" + OCTET + "(?!\\d)){3,}+"));

  /** What may be an IPv6 address, with an IPv4 one at its end or not. */
  private static final Pattern WITH_COLONS =
      Pattern.compile("(?<![\\p{XDigit}:])\\p{XDigit}*+:[\\p{XDigit}:]++(?:\\.\\d++)*+");

  private static final Pattern EMAIL =
      Pattern.compile(
          "(?U)(?<![\\w.+'-])[\\w.+'-]++@(?!\\dx\\.(?:png|jpe?g|gif|webp|avif|svg)\\b)"
              + "(?=[\\w.-]{0,253}\\.\\p{L})[\\w.-]++");
  private static final Pattern CREDENTIALS = Pattern.compile("(?<=://)[^/?#@]*+(?=@)");
  private static final Pattern QUERY_START = Pattern.compile("[?#]|;(?=\\w+=)");
  private static final Pattern QUERY_KEY = Pattern.compile("(?:^|&)[\\w.\\[\\]-]{1,40}=|&");
  private static final Pattern NAME = Pattern.compile("[\\w.:-]++");
  private static final Pattern AS_ONE_NUMBER =
      Pattern.compile(
          "(?i)(?<!\\d)(\\d{8,10})(?!\\d)|(?<!\\p{XDigit})(\\p{XDigit}{8})(?!\\p{XDigit})");

  /** Never stored, since with it anyone could try all addresses. */
  private final String salt = UUID.randomUUID().toString();

  private final Set<String> givenNames = new HashSet<>();
  private final Predicate<String> isClient;

  /** Takes a test of whether a name or address, in lower case, is a client in this log. */
  public Anonymizer(Predicate<String> isClient) {
    this.isClient = isClient;
  }

  /**
   * A host gets a name that holds for one report. A raw line is hidden, as anything may be in it.
   * Arrays, maps and structs become masked text.
   */
  public synchronized Object mask(String column, Object value) {
    if (value instanceof List || value instanceof Map) {
      return mask(column, FetchedRows.text(value));
    }
    if (!(value instanceof String text) || givenNames.contains(text)) {
      return value;
    }
    if (column.equals("host")) {
      String name = "client-" + DigestUtils.sha256Hex(salt + text).substring(0, 8);
      givenNames.add(name);
      return name;
    }
    return HIDDEN.contains(column) ? "(hidden)" : maskText(text, column.equals("query"));
  }

  private String maskText(String text, boolean isQuery) {
    BitSet addresses = new BitSet();
    BitSet values = new BitSet();
    // Each layer is searched, as undoing an escape can also break an address: %198.51.100.9.
    List<DecodedText> layers = DecodedText.of(text).layers();
    if (layers.size() > DecodedText.MAX_LAYERS || text.length() > MAX_SEARCHED_LENGTH) {
      return "(hidden)";
    }
    for (DecodedText layer : layers) {
      markAddresses(layer, addresses);
      markAddressesAfterPercentSigns(layer, addresses);
      markClients(layer, addresses);
      markMatches(EMAIL, layer, addresses);
      markMatches(CREDENTIALS, layer, values);
      markQueryValues(layer, isQuery, values);
    }

    BitSet marked = (BitSet) addresses.clone();
    marked.or(values);
    return DecodedText.replace(text, marked, start -> values.get(start) ? "(hidden)" : "(address)");
  }

  /** Any percent sign may be a stray one and no escape, as the first is in {@code %192%2e0...}. */
  private static void markAddressesAfterPercentSigns(DecodedText layer, BitSet marks) {
    String text = layer.text;
    for (int sign = text.indexOf('%'); sign >= 0; sign = text.indexOf('%', sign + 1)) {
      int end = Math.min(text.length(), sign + MAX_ESCAPED_ADDRESS_LENGTH);
      layer.part(sign + 1, end).layers().stream().skip(1).forEach(t -> markAddresses(t, marks));
    }
  }

  private static void markAddresses(DecodedText layer, BitSet marks) {
    ADDRESSES.forEach(pattern -> markMatches(pattern, layer, marks));
    Matcher candidate = WITH_COLONS.matcher(layer.text);
    while (candidate.find()) {
      String found = candidate.group();
      boolean shortened = found.contains("::") && found.chars().anyMatch(Character::isDigit);
      if (shortened || found.chars().filter(c -> c == ':').count() >= 5) {
        layer.mark(candidate.start(), candidate.end(), marks);
      }
    }
  }

  /**
   * Marks what no pattern can tell from other text: a client's name, or its address as a number.
   */
  private void markClients(DecodedText layer, BitSet marks) {
    Matcher name = NAME.matcher(layer.text);
    while (name.find()) {
      markClientsWithin(layer, name.start(), name.end(), marks);
    }
    Matcher number = AS_ONE_NUMBER.matcher(layer.text);
    while (number.find()) {
      String digits = number.group();
      boolean decimal = number.group(1) != null && isClient.test(dotted(Long.parseLong(digits)));
      if (decimal || (digits.length() == 8 && isClient.test(dotted(Long.parseLong(digits, 16))))) {
        layer.mark(number.start(), number.end(), marks);
      }
    }
  }

  /** Tries each stretch that starts and ends with a word: in {@code www.pc.example}, all six. */
  private void markClientsWithin(DecodedText layer, int from, int to, BitSet marks) {
    String text = layer.text;
    for (int start = from; start < to; start++) {
      if (start > from && Character.isLetterOrDigit(text.charAt(start - 1))) {
        continue;
      }
      for (int end = start + 1; end <= Math.min(to, start + MAX_NAME_LENGTH); end++) {
        if (end == to || !Character.isLetterOrDigit(text.charAt(end))) {
          String candidate = text.substring(start, end).toLowerCase(Locale.ROOT);
          if (isClient.test(candidate)
              || isClient.test(candidate.replace('-', ':').replace('_', ':'))) {
            layer.mark(start, end, marks);
          }
        }
      }
    }
  }

  /** Marks all of a query and a fragment but the keys. */
  private static void markQueryValues(DecodedText layer, boolean isQuery, BitSet marks) {
    int done = 0;
    if (!isQuery) {
      Matcher start = QUERY_START.matcher(layer.text);
      if (!start.find()) {
        return;
      }
      done = start.end();
    }
    Matcher key = QUERY_KEY.matcher(layer.text).region(done, layer.text.length());
    while (key.find()) {
      layer.mark(done, key.start(), marks);
      done = key.end();
    }
    layer.mark(done, layer.text.length(), marks);
  }

  private static void markMatches(Pattern pattern, DecodedText layer, BitSet marks) {
    Matcher match = pattern.matcher(layer.text);
    while (match.find()) {
      layer.mark(match.start(), match.end(), marks);
    }
  }

  private static String dotted(long address) {
    return address >> 32 > 0 ? "" : InetAddresses.fromInteger((int) address).getHostAddress();
  }
}
