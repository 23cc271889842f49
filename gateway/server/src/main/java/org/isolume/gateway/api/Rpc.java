package org.isolume.gateway.api;

import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isolume.gateway.access.RequiredRole;

/**
 * An RPC, who may call it, and where REST offers it.
 *
 * @param audited whether the gateway records each outside call in the audit trail. By default it
 *     does for an RPC that needs a physicist or an administrator
 */
public record Rpc(
    MethodDescriptor<? extends Message, ? extends Message> method,
    RequiredRole requiredRole,
    boolean audited,
    SiteScope siteScope,
    List<Rest> routes) {
  /**
   * A route that calls the RPC with protobuf JSON.
   *
   * @param path under {@code /api/v1}. Each {@code {field_name}} in it, and each query parameter,
   *     sets that field of the request; {@code a.b} reaches into a message
   */
  public record Rest(String verb, String path, String summary) {
    private static final Pattern PARAMETER = Pattern.compile("\\{([^}]+)}");

    public static List<String> namesIn(String path) {
      return PARAMETER.matcher(path).results().map(match -> match.group(1)).toList();
    }

    public List<String> pathFields() {
      return namesIn(path);
    }

    public boolean hasBody() {
      return !verb.equals("GET") && !verb.equals("DELETE");
    }
  }

  static Rpc rpc(
      MethodDescriptor<? extends Message, ? extends Message> method, RequiredRole requiredRole) {
    boolean privileged =
        requiredRole == RequiredRole.PHYSICIST || requiredRole == RequiredRole.ADMINISTRATOR;
    return new Rpc(method, requiredRole, privileged, SiteScope.CLOSED, List.of());
  }

  /** Puts an RPC of a lesser role into the audit trail. */
  Rpc alwaysAudited() {
    return new Rpc(method, requiredRole, true, siteScope, routes);
  }

  /** Keeps a privileged RPC that only reads out of the audit trail. */
  Rpc unaudited() {
    return new Rpc(method, requiredRole, false, siteScope, routes);
  }

  /** Opens it to callers who are limited to sites, since it holds no site's data. */
  Rpc anySite() {
    return scoped(SiteScope.Kind.ANY_SITE);
  }

  /** Opens it to them if the request sets one of these IDs, and names nothing of another site. */
  Rpc bySite(String... fields) {
    return scoped(SiteScope.Kind.BY_ID, fields);
  }

  /** Opens it to them, since its service leaves out what is in other sites. */
  Rpc filteredBySite() {
    return scoped(SiteScope.Kind.FILTERED);
  }

  private Rpc scoped(SiteScope.Kind kind, String... fields) {
    return new Rpc(method, requiredRole, audited, new SiteScope(kind, List.of(fields)), routes);
  }

  /** Such as "Compliance/Check". */
  public String name() {
    String full = method.getFullMethodName();
    return full.substring(full.lastIndexOf('.') + 1);
  }

  public Message request() {
    return method.getRequestMarshaller().parse(InputStream.nullInputStream());
  }

  public Message reply() {
    return method.getResponseMarshaller().parse(InputStream.nullInputStream());
  }

  Rpc get(String path, String summary) {
    return with(new Rest("GET", path, summary));
  }

  Rpc post(String path, String summary) {
    return with(new Rest("POST", path, summary));
  }

  Rpc patch(String path, String summary) {
    return with(new Rest("PATCH", path, summary));
  }

  Rpc delete(String path, String summary) {
    return with(new Rest("DELETE", path, summary));
  }

  private Rpc with(Rest route) {
    return new Rpc(
        method,
        requiredRole,
        audited,
        siteScope,
        Stream.concat(routes.stream(), Stream.of(route)).toList());
  }
}
