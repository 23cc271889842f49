package org.isolume.gateway.access;

import com.google.common.base.Splitter;
import com.google.common.net.InetAddresses;
import io.netty.handler.ipfilter.IpFilterRuleType;
import io.netty.handler.ipfilter.IpSubnetFilterRule;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * The reverse proxies whose {@code X-Forwarded-} headers are believed. Each proxy appends the
 * address that it was called from, so the list is read from its end, and only as far as they are
 * trusted.
 */
public final class TrustedProxies {
  public static final TrustedProxies NONE = new TrustedProxies(List.of());

  /** Some proxies add the port. */
  private static final Pattern WITH_PORT = Pattern.compile("\\[(.*)](?::\\d+)?|([\\d.]+):\\d+");

  private final List<IpSubnetFilterRule> networks;

  /** Takes addresses, and networks such as 10.0.0.0/8. */
  public TrustedProxies(List<String> given) {
    networks = given.stream().map(TrustedProxies::network).toList();
  }

  /** The caller's address, from that of the connection and the values of the header. */
  public String client(InetAddress peer, List<String> forwardedFor) {
    InetAddress client = peer;
    List<String> hops = Splitter.on(',').trimResults().splitToList(String.join(",", forwardedFor));
    for (int i = hops.size() - 1; i >= 0 && isTrusted(client); i--) {
      String hop = hops.get(i);
      Matcher withPort = WITH_PORT.matcher(hop);
      String address = withPort.matches() ? withPort.group(hop.startsWith("[") ? 1 : 2) : hop;
      if (address.contains("%") || !InetAddresses.isInetAddress(address)) {
        break;
      }
      client = InetAddresses.forString(address);
    }
    return client.getHostAddress();
  }

  /** Whether what a connection from this address says in its headers is believed. */
  public boolean isTrusted(InetAddress address) {
    return networks.stream()
        .anyMatch(network -> network.matches(new InetSocketAddress(address, 0)));
  }

  private static IpSubnetFilterRule network(String given) {
    String[] parts = given.split("/", 2);
    try {
      InetAddress address = InetAddresses.forString(parts[0]);
      int prefix = parts.length == 2 ? Integer.parseInt(parts[1]) : 8 * address.getAddress().length;
      return new IpSubnetFilterRule(address, prefix, IpFilterRuleType.ACCEPT);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--trusted-proxy: "
              + Text.quote(given)
              + " is not an IP address, or a network such as 10.0.0.0/8.",
          e);
    }
  }
}
