package org.isolume.gateway.dicom;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import java.net.InetAddress;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.jspecify.annotations.Nullable;

/** A pattern of AE titles, and the network that they must call from. */
record AllowedCaller(Glob aeTitle, @Nullable InetAddress network, int bits) {
  /** Reads AE, AE@ADDRESS or AE@ADDRESS/BITS. */
  static AllowedCaller parse(String text) {
    int at = text.lastIndexOf('@');
    String title = at < 0 ? text : text.substring(0, at);
    String[] place = text.substring(at + 1).split("/", 2);
    if (!title.isBlank() && at < 0) {
      return new AllowedCaller(new Glob(title), null, 0);
    }
    if (!title.isBlank() && InetAddresses.isInetAddress(place[0])) {
      InetAddress network = InetAddresses.forString(place[0]);
      int all = 8 * network.getAddress().length;
      if (place.length == 1) {
        return new AllowedCaller(new Glob(title), network, all);
      }
      if (place[1].matches("\\d{1,3}") && Integer.parseInt(place[1]) <= all) {
        return new AllowedCaller(new Glob(title), network, Integer.parseInt(place[1]));
      }
    }
    throw new BadInputException(
        Text.quote(text) + " is not a caller such as READ1, READ1@10.0.0.7 or CT*@10.1.0.0/16.");
  }

  boolean admits(String callingAeTitle, InetAddress address) {
    return aeTitle.matches(callingAeTitle)
        && (network == null
            || (network.getAddress().length == address.getAddress().length
                && prefix(network).equals(prefix(address))));
  }

  private BigInteger prefix(InetAddress address) {
    byte[] bytes = address.getAddress();
    return new BigInteger(1, bytes).shiftRight(8 * bytes.length - bits);
  }
}
