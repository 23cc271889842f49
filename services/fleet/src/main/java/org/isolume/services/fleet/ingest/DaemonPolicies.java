package org.isolume.services.fleet.ingest;

import java.util.Map;
import java.util.regex.Pattern;
import org.isolume.v1.Hello;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.Policy;
import org.isolume.v1.Welcome;

/**
 * Adapts policies to a daemon that is older than the server. Its own Compliance service refuses a
 * built-in policy of a version that it does not know, but accepts the same limits under another ID.
 */
final class DaemonPolicies {
  /** The built-in policies of release 0.1.0, all at version 1. Its daemons list none. */
  private static final Pattern FIRST_RELEASE =
      Pattern.compile("(tg18|tg270|acr|din6868-157|jesra)-.*");

  private DaemonPolicies() {}

  static Welcome adapt(Welcome welcome, Hello hello) {
    Welcome.Builder adapted = welcome.toBuilder();
    for (KnownDisplay.Builder display : adapted.getDisplaysBuilderList()) {
      Policy policy = display.getPolicy();
      if (policy.getVersion() > newestKnown(policy.getId(), hello.getPolicyVersionsMap())) {
        display.getPolicyBuilder().setId(policy.getId() + ".v" + policy.getVersion());
      }
    }
    return adapted.build();
  }

  private static int newestKnown(String id, Map<String, Integer> versions) {
    return versions.isEmpty() && FIRST_RELEASE.matcher(id).matches()
        ? 1
        : versions.getOrDefault(id, Integer.MAX_VALUE);
  }
}
