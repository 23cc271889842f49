package org.isolume.gateway.api;

import com.google.protobuf.Message;
import java.util.List;

/**
 * What an RPC offers to a caller who is limited to some sites.
 *
 * @param fields for {@link Kind#BY_ID}: the request must set one of these
 */
public record SiteScope(Kind kind, List<String> fields) {
  static final SiteScope CLOSED = new SiteScope(Kind.CLOSED, List.of());

  public enum Kind {
    /** Nothing. This is the default. */
    CLOSED,
    /** Everything, since it holds no site's data. */
    ANY_SITE,
    /** What the request names by ID. The fleet service checks that it is in the caller's sites. */
    BY_ID,
    /** What the service finds within the caller's sites. */
    FILTERED
  }

  /** Whether a request says enough for its site to be checked. */
  boolean admits(Message request) {
    return kind != Kind.BY_ID
        || request.getAllFields().keySet().stream()
            .anyMatch(field -> fields.contains(field.getName()));
  }
}
