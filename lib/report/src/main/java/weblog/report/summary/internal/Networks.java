package weblog.report.summary.internal;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tells whose an address is, where that is public knowledge. It looks no name up. */
public final class Networks {
  private static final List<Range> LOCAL =
      ranges("10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 127.0.0.0/8 100.64.0.0/10 ::1/128 fc00::/7");

  /** As the two publish them. Other proxies are told by what they ask for. */
  private static final Map<String, List<Range>> CDNS =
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

  private record Range(int addressBytes, int freeBits, BigInteger prefix) {
    static Range of(String cidr) {
      int slash = cidr.indexOf('/');
      byte[] address = InetAddresses.forString(cidr.substring(0, slash)).getAddress();
      int free = 8 * address.length - Integer.parseInt(cidr.substring(slash + 1));
      return new Range(address.length, free, new BigInteger(1, address).shiftRight(free));
    }

    boolean contains(byte[] address) {
      return address.length == addressBytes
          && new BigInteger(1, address).shiftRight(freeBits).equals(prefix);
    }
  }

  private Networks() {}

  /** Tells whether a host is this machine, or on a private network. */
  public static boolean isLocal(String host) {
    return "localhost".equals(host) || isIn(LOCAL, addressOf(host));
  }

  /** Returns the name of the CDN that a host belongs to, or null. */
  public static String cdnOf(String host) {
    byte[] address = addressOf(host);
    return CDNS.keySet().stream()
        .filter(cdn -> isIn(CDNS.get(cdn), address))
        .findAny()
        .orElse(null);
  }

  /** A name has no address. A zone such as %eth0 would be looked up among the interfaces. */
  private static byte[] addressOf(String host) {
    boolean address = host != null && host.indexOf('%') < 0 && InetAddresses.isInetAddress(host);
    return address ? InetAddresses.forString(host).getAddress() : new byte[0];
  }

  private static boolean isIn(List<Range> ranges, byte[] address) {
    return ranges.stream().anyMatch(range -> range.contains(address));
  }

  private static List<Range> ranges(String list) {
    return Stream.of(list.split("\\s+")).map(Range::of).toList();
  }
}
