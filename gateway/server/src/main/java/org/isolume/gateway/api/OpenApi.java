package org.isolume.gateway.api;

import com.google.common.collect.ImmutableMap;
import com.google.gson.GsonBuilder;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import io.grpc.MethodDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.isolume.core.Software;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.http.RouteDescription;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.CalibrationFile;

/** Writes the OpenAPI 3.0 document from the table of RPCs and the contracts' descriptors. */
final class OpenApi {
  private static final Map<String, ?> TEXT = Map.of("type", "string");
  private static final Map<String, ?> BINARY =
      Map.of("schema", ImmutableMap.of("type", "string", "format", "binary"));

  private final Map<String, Map<String, Object>> paths = new TreeMap<>();
  private final JsonSchemas schemas = new JsonSchemas();

  private OpenApi() {}

  static String document(List<RouteDescription> plainRoutes) {
    OpenApi api = new OpenApi();
    for (Rpc rpc : Rpcs.ALL) {
      rpc.routes().forEach(rest -> api.add(rpc, rest));
    }
    plainRoutes.stream().filter(route -> !route.summary().isEmpty()).forEach(api::add);
    return new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(api.root());
  }

  private Map<String, ?> root() {
    Map<String, ?> problem =
        ImmutableMap.of(
            "type",
            "object",
            "properties",
            ImmutableMap.of(
                "status", ImmutableMap.of("type", "integer"), "detail", TEXT, "requestId", TEXT));
    Map<String, ?> refusal =
        ImmutableMap.of(
            "description",
            "What went wrong (RFC 9457).",
            "content",
            ImmutableMap.of("application/problem+json", ImmutableMap.of("schema", problem)));
    return ImmutableMap.of(
        "openapi", "3.0.3",
        "info",
            ImmutableMap.of(
                "title",
                "Isolume",
                "version",
                Software.version(),
                "description",
                "Bodies are the protobuf JSON of the isolume.v1 contracts, whose .proto files"
                    + " explain each field. Luminances are in cd/m²."),
        "security", List.of(ImmutableMap.of("token", List.of())),
        "paths", paths,
        "components",
            ImmutableMap.of(
                "securitySchemes",
                    ImmutableMap.of("token", ImmutableMap.of("type", "http", "scheme", "bearer")),
                "responses", ImmutableMap.of("Problem", refusal),
                "schemas", schemas.all()));
  }

  private void add(RouteDescription route) {
    String path = route.path();
    List<Object> parameters = new ArrayList<>();
    Rpc.Rest.namesIn(path).forEach(name -> parameters.add(parameter(name, "path", TEXT)));
    Map<String, Object> operation =
        operation(
            route.method(), path, route.role(), route.summary(), ImmutableMap.of("*/*", BINARY));
    operation.put("parameters", parameters);
    if (!route.method().equals("GET")) {
      operation.put("requestBody", ImmutableMap.of("content", ImmutableMap.of("*/*", BINARY)));
    }
  }

  private void add(Rpc rpc, Rpc.Rest rest) {
    Map<String, Object> operation =
        operation(
            rest.verb(),
            RestRoutes.ROOT + rest.path(),
            rpc.requiredRole(),
            rest.summary(),
            reply(rpc));
    String[] names = rpc.name().split("/", 2);
    int place = rpc.routes().indexOf(rest);
    operation.put("tags", List.of(names[0]));
    operation.put("operationId", names[0] + "_" + names[1] + (place == 0 ? "" : place + 1));
    operation.put("parameters", parameters(rpc, rest));
    if (rest.hasBody()) {
      Map<String, Object> bodies = new TreeMap<>();
      bodies.put(
          RestReplies.JSON,
          ImmutableMap.of(
              "schema",
              schemas.of(
                  RestRequests.patchedField(rpc.request().toBuilder())
                      .map(FieldDescriptor::getMessageType)
                      .orElse(rpc.request().getDescriptorForType()))));
      RestRequests.readingsField(rpc.request().toBuilder())
          .ifPresent(field -> bodies.put("text/csv", BINARY));
      operation.put("requestBody", ImmutableMap.of("content", bodies));
    }
  }

  private List<Object> parameters(Rpc rpc, Rpc.Rest rest) {
    Descriptor request = rpc.request().getDescriptorForType();
    List<Object> parameters = new ArrayList<>();
    rest.pathFields().forEach(name -> parameters.add(parameter(name, "path", TEXT)));
    for (FieldDescriptor field : request.getFields()) {
      if ((!rest.hasBody() || RestRequests.patchedField(rpc.request().toBuilder()).isPresent())
          && Parameters.isPlain(field)
          && !rest.pathFields().contains(field.getName())) {
        parameters.add(parameter(field.getJsonName(), "query", schemas.of(field)));
      }
    }
    if (ConditionalEdits.takesIfMatch(request)) {
      parameters.add(parameter("If-Match", "header", TEXT));
    }
    if (!(rpc.reply() instanceof CalibrationFile)
        && !RestReplies.fileFields(rpc.reply()).isEmpty()) {
      String use = "Answers with the reply's file of this name or extension, in place of JSON.";
      parameters.add(
          parameter(
              RestReplies.DOWNLOAD,
              "query",
              ImmutableMap.of("type", "string", "description", use)));
    }
    return parameters;
  }

  private Map<String, ?> reply(Rpc rpc) {
    if (rpc.reply() instanceof CalibrationFile) {
      return ImmutableMap.of("*/*", BINARY);
    }
    if (rpc.reply() instanceof ArchivePiece) {
      return ImmutableMap.of(RestReplies.ZIP, BINARY);
    }
    boolean one = rpc.method().getType() == MethodDescriptor.MethodType.UNARY;
    return ImmutableMap.of(
        one ? RestReplies.JSON : RestReplies.JSON_LINES,
        ImmutableMap.of("schema", schemas.of(rpc.reply().getDescriptorForType())));
  }

  private Map<String, Object> operation(
      String verb, String path, RequiredRole requiredRole, String summary, Map<String, ?> reply) {
    Map<String, Object> operation = new TreeMap<>();
    Map<String, Object> responses = new TreeMap<>();
    responses.put("200", ImmutableMap.of("description", "Done.", "content", reply));
    responses.put("default", ImmutableMap.of("$ref", "#/components/responses/Problem"));
    if (verb.equals("GET")) {
      responses.put(
          "304", ImmutableMap.of("description", "The ETag in If-None-Match still holds."));
    }
    operation.put("summary", summary);
    operation.put("responses", responses);
    operation.put("x-least-role", requiredRole.name().toLowerCase(Locale.ROOT));
    if (requiredRole == RequiredRole.ANYONE) {
      operation.put("security", List.of());
    }
    paths
        .computeIfAbsent(path, unused -> new TreeMap<>())
        .put(verb.toLowerCase(Locale.ROOT), operation);
    return operation;
  }

  private static Map<String, ?> parameter(String name, String place, Map<String, ?> schema) {
    return ImmutableMap.of(
        "name", name, "in", place, "required", place.equals("path"), "schema", schema);
  }
}
