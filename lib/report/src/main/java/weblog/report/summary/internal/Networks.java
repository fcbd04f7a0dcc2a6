package weblog.report.summary.internal;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tells whose an address is, where that is public knowledge. It looks no name up. */
public final class Networks {
  private static final List<String> LOCAL =
      ranges("10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 127.0.0.0/8 100.64.0.0/10 ::1/128 fc00::/7");

  /** As the two publish them. Other proxies are told by what they ask for. */
  private static final Map<String, List<String>> CDNS =
      Map.of(
          "Cloudflare",
          ranges(
              """
              103.21.244.0/22 103.22.200.0/22 103.31.4.0/22 104.16.0.0/13 104.24.0.0/14
              108.162.192.0/18 131.0.72.0/22 141.101.64.0/18 162.158.0.0/15 172.64.0.0/13
              173.245.48.0/20 188.114.96.0/20 190.93.240.0/20 197.234.240.0/22 198.41.128.0/17
              2400:cb00::/32 2405:8100::/32 2405:b500::/32 2606:4700::/32 2803:f800::/32
              2a06:98c0::/29 2c0f:f248::/32"""),
          "Fastly",
          ranges(
              """
              23.235.32.0/20 43.249.72.0/22 103.244.50.0/24 103.245.222.0/23 103.245.224.0/24
              104.156.80.0/20 140.248.64.0/18 140.248.128.0/17 146.75.0.0/17 151.101.0.0/16
              157.52.64.0/18 167.82.0.0/17 167.82.128.0/20 167.82.160.0/20 167.82.224.0/20
              172.111.64.0/18 185.31.16.0/22 199.27.72.0/21 199.232.0.0/16 2a04:4e40::/32
              2a04:4e42::/32"""));

  private Networks() {}

  /** Tells whether a host is this machine, or on a private network. */
  public static boolean isLocal(String host) {
    return "localhost".equals(host) || LOCAL.stream().anyMatch(bitsOf(host)::startsWith);
  }

  /** Returns the name of the CDN that a host belongs to, or null. */
  public static String cdnOf(String host) {
    String bits = bitsOf(host);
    return CDNS.keySet().stream()
        .filter(cdn -> CDNS.get(cdn).stream().anyMatch(bits::startsWith))
        .findAny()
        .orElse(null);
  }

  /**
   * Writes an address as ones and zeros, after a 4 or a 6, so that a range is what they start with.
   * A name has none, and a zone such as %eth0 would be looked up among the interfaces.
   */
  private static String bitsOf(String host) {
    if (host == null || host.contains("%") || !InetAddresses.isInetAddress(host)) {
      return "";
    }
    byte[] address = InetAddresses.forString(host).getAddress();
    String bits = new BigInteger(1, address).setBit(8 * address.length).toString(2);
    return (address.length == 4 ? "4" : "6") + bits.substring(1);
  }

  private static List<String> ranges(String list) {
    return Stream.of(list.split("\\s+"))
        .map(range -> range.split("/", -1))
        .map(range -> bitsOf(range[0]).substring(0, 1 + Integer.parseInt(range[1])))
        .toList();
  }
}
