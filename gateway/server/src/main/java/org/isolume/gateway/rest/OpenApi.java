package org.isolume.gateway.rest;

import static org.isolume.gateway.rest.JsonSchemas.described;

import com.google.common.collect.ImmutableMap;
import com.google.gson.GsonBuilder;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.Software;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.api.Rpc;
import org.isolume.gateway.api.RpcRoute;
import org.isolume.gateway.api.Rpcs;
import org.isolume.gateway.http.RouteDescription;
import org.isolume.v1.Alert;
import org.isolume.v1.AlertRoute;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.CalibrationFile;

/**
 * Writes the OpenAPI 3.0 document from the table of RPCs, and the contracts with their comments.
 */
final class OpenApi {
  private static final Map<String, ?> TEXT = Map.of("type", "string");
  private static final Map<String, ?> BINARY =
      Map.of("schema", ImmutableMap.of("type", "string", "format", "binary"));

  /** Of the routes that are not RPCs. */
  private static final Map<String, String> PATH_VARIABLES =
      Map.of(
          "study",
          "The Study Instance UID.",
          "series",
          "The Series Instance UID.",
          "instance",
          "The SOP Instance UID.",
          "frames",
          "Frame numbers from 1, with commas between them.",
          "path",
          "The rest of a BulkDataURI from the metadata.",
          "name",
          "Such as TG18-OIQ.");

  private final Map<String, Map<String, Object>> paths = new TreeMap<>();
  private final Map<String, Object> tags = new TreeMap<>();
  private final ContractComments comments = new ContractComments();
  private final JsonSchemas schemas = new JsonSchemas(comments);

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
                "Bodies are the protobuf JSON of the isolume.v1 contracts. The descriptions are the"
                    + " contracts' comments, where a field such as mayRead is spelt may_read."
                    + " Luminances are in cd/m².",
                "license",
                ImmutableMap.of(
                    "name", "Apache-2.0", "url", "https://www.apache.org/licenses/LICENSE-2.0")),
        "servers",
            List.of(
                ImmutableMap.of("url", "/", "description", "The gateway that gave this document.")),
        "tags", List.copyOf(tags.values()),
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
    Rpc.Rest.namesIn(path)
        .forEach(
            name ->
                parameters.add(
                    parameter(name, "path", TEXT, PATH_VARIABLES.getOrDefault(name, ""))));
    for (String line : route.query()) {
      String[] parts = line.split(": ", 2);
      parameters.add(parameter(parts[0], "query", TEXT, parts[1]));
    }
    Map<String, Object> operation =
        operation(
            route.method(), path, route.role(), route.summary(), ImmutableMap.of("*/*", BINARY));
    operation.put(
        "operationId",
        route.method().toLowerCase(Locale.ROOT) + path.replace("}", "").replaceAll("\\W+", "_"));
    operation.put("description", route.description());
    operation.put("parameters", parameters);
    if (!route.method().equals("GET")) {
      operation.put("requestBody", ImmutableMap.of("content", ImmutableMap.of("*/*", BINARY)));
    }
  }

  private void add(Rpc rpc, Rpc.Rest rest) {
    Map<String, Object> operation =
        operation(
            rest.verb(),
            RpcRoute.ROOT + rest.path(),
            rpc.requiredRole(),
            rest.summary(),
            reply(rpc));
    String[] names = rpc.name().split("/", 2);
    int place = rpc.routes().indexOf(rest);
    var contract =
        ((ProtoMethodDescriptorSupplier) Objects.requireNonNull(rpc.method().getSchemaDescriptor()))
            .getMethodDescriptor();
    tags.put(names[0], described(Map.of("name", names[0]), comments.of(contract.getService())));
    operation.putAll(
        described(Map.of(), comments.of(contract), comments.of(contract.getInputType())));
    operation.put("tags", List.of(names[0]));
    operation.put("operationId", names[0] + "_" + names[1] + (place == 0 ? "" : place + 1));
    operation.put("parameters", parameters(rpc, rest));
    if (rpc.request() instanceof AlertRoute) {
      operation.put(
          "callbacks",
          Map.of("alert", Map.of("{$request.body#/webhookUrl}", Map.of("post", webhook()))));
    }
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

  /** The request that central QA makes to an alert route's webhook. */
  private Map<String, ?> webhook() {
    return ImmutableMap.of(
        "summary",
        "Tells of an alert that has opened or, with closedAt, of a recovery.",
        "security",
        List.of(),
        "parameters",
        List.of(
            parameter("Idempotency-Key", "header", TEXT, "The same when a message is sent again."),
            parameter(
                "X-Isolume-Signature",
                "header",
                TEXT,
                "If the route has a secret: sha256= and the body's HMAC-SHA256 in hex.")),
        "requestBody",
        Map.of(
            "content",
            Map.of(RestReplies.JSON, Map.of("schema", schemas.of(Alert.getDescriptor())))),
        "responses",
        ImmutableMap.of(
            "2XX", Map.of("description", "Taken."),
            "default", Map.of("description", "It is sent again, at up to an hour's interval.")));
  }

  private List<Object> parameters(Rpc rpc, Rpc.Rest rest) {
    Descriptor request = rpc.request().getDescriptorForType();
    List<Object> parameters = new ArrayList<>();
    for (String name : rest.pathFields()) {
      List<FieldDescriptor> path = Parameters.fields(request, name);
      FieldDescriptor field = path.get(path.size() - 1);
      parameters.add(parameter(name, "path", schemas.of(field), schemas.description(field)));
    }
    Message.Builder blank = rpc.request().toBuilder();
    Optional<FieldDescriptor> patched = RestRequests.patchedField(blank);
    // A body that is the whole request in JSON leaves nothing for the query to say.
    if (!rest.hasBody() || patched.isPresent() || RestRequests.readingsField(blank).isPresent()) {
      request.getFields().stream()
          .filter(field -> !rest.pathFields().contains(field.getName()))
          .filter(field -> patched.filter(field::equals).isEmpty())
          .forEach(field -> addQuery(List.of(field), parameters));
    }
    if (ConditionalEdits.takesIfMatch(request)) {
      parameters.add(
          parameter(
              "If-Match", "header", TEXT, "Refuses the edit unless this is still the version."));
    }
    if (rest.verb().equals("GET") && isUnary(rpc)) {
      parameters.add(parameter("If-None-Match", "header", TEXT, "The ETag of an earlier reply."));
    }
    if (!(rpc.reply() instanceof CalibrationFile)
        && !RestReplies.fileFields(rpc.reply()).isEmpty()) {
      String use = "Answers with the reply's file of this name or extension, in place of JSON.";
      parameters.add(parameter(RestReplies.DOWNLOAD, "query", TEXT, use));
    }
    return parameters;
  }

  /** Adds the last field of a path or, by dotted names, the fields within it. */
  private void addQuery(List<FieldDescriptor> path, List<Object> parameters) {
    FieldDescriptor field = path.get(path.size() - 1);
    if (Parameters.isPlain(field)) {
      String name =
          path.stream().map(FieldDescriptor::getJsonName).collect(Collectors.joining("."));
      if (field.getJavaType() != FieldDescriptor.JavaType.BYTE_STRING) {
        parameters.add(parameter(name, "query", schemas.of(field), description(path)));
      }
    } else if (!field.isRepeated() && path.indexOf(field) == path.size() - 1) {
      for (FieldDescriptor inner : field.getMessageType().getFields()) {
        addQuery(Stream.concat(path.stream(), Stream.of(inner)).toList(), parameters);
      }
    }
  }

  /**
   * A field whose name says it all, such as a colour's x, has the comment of what it is a part of.
   */
  private String description(List<FieldDescriptor> path) {
    FieldDescriptor field = path.get(path.size() - 1);
    String own = schemas.description(field);
    if (!own.isEmpty() || path.size() == 1) {
      return own;
    }
    String whole = comments.of(field.getContainingType());
    return "The "
        + field.getName().replace('_', ' ')
        + " in: "
        + (whole.isEmpty() ? description(path.subList(0, path.size() - 1)) : whole);
  }

  private static boolean isUnary(Rpc rpc) {
    return rpc.method().getType() == MethodDescriptor.MethodType.UNARY;
  }

  private Map<String, ?> reply(Rpc rpc) {
    if (rpc.reply() instanceof CalibrationFile) {
      return ImmutableMap.of("*/*", BINARY);
    }
    if (rpc.reply() instanceof ArchivePiece) {
      return ImmutableMap.of(RestReplies.ZIP, BINARY);
    }
    return ImmutableMap.of(
        isUnary(rpc) ? RestReplies.JSON : RestReplies.JSON_LINES,
        ImmutableMap.of("schema", schemas.of(rpc.reply().getDescriptorForType())));
  }

  private Map<String, Object> operation(
      String verb, String path, RequiredRole requiredRole, String summary, Map<String, ?> reply) {
    Map<String, Object> operation = new TreeMap<>();
    Map<String, Object> responses = new TreeMap<>();
    responses.put("200", ImmutableMap.of("description", "Done.", "content", reply));
    for (String status : List.of("4XX", "default")) {
      responses.put(status, ImmutableMap.of("$ref", "#/components/responses/Problem"));
    }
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

  private static Map<String, ?> parameter(
      String name, String place, Map<String, ?> schema, String description) {
    return described(
        ImmutableMap.of(
            "name", name, "in", place, "required", place.equals("path"), "schema", schema),
        description);
  }
}
