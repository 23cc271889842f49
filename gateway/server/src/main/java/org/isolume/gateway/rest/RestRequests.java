package org.isolume.gateway.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Throwables;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.FieldMask;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Semaphore;
import org.isolume.core.BadInputException;
import org.isolume.gateway.api.Rpc;
import org.isolume.gateway.api.RpcRoute;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;

/** Makes an RPC's request out of an HTTP request's body, query and path, in that order. */
final class RestRequests {
  private static final int MAX_QUOTED = 200;
  private static final int MAX_VALUES = 400_000;
  private static final Semaphore VALUES_IN_MEMORY = new Semaphore(MAX_VALUES, true);

  private RestRequests() {}

  static Message read(HttpRequest<?> request, ByteString body, Rpc rpc, Rpc.Rest rest) {
    Message.Builder message = rpc.request().toBuilder();
    Set<String> stated = Set.of();
    if (rest.hasBody()) {
      Optional<FieldDescriptor> patched = patchedField(message);
      Message.Builder target = patched.map(message::newBuilderForField).orElse(message);
      readBody(request.getHeaders().findFirst(HttpHeaders.CONTENT_TYPE).orElse(""), body, target);
      patched.ifPresent(field -> message.setField(field, target.build()));
      stated =
          maskField(message).isPresent() ? namesIn(body, target.getDescriptorForType()) : stated;
    }
    request
        .getParameters()
        .forEach(
            (name, values) -> {
              if (!name.equals(RestReplies.DOWNLOAD)) {
                Parameters.set(message, name, values);
              }
            });
    // Micronaut's own path variables would turn a + into a space.
    String[] template = (RpcRoute.ROOT + rest.path()).split("/", -1);
    String[] given = request.getPath().split("/", -1);
    for (int i = 0; i < template.length; i++) {
      for (String name : Rpc.Rest.namesIn(template[i])) {
        Parameters.set(
            message, name, List.of(URLDecoder.decode(given[i].replace("+", "%2B"), UTF_8)));
      }
    }
    FieldMask mask = FieldMask.newBuilder().addAllPaths(stated).build();
    maskField(message)
        .filter(field -> !message.hasField(field))
        .ifPresent(field -> message.setField(field, mask));
    ConditionalEdits.readIfMatch(request, message);
    return message.build();
  }

  /** The field that is the whole body of an update, as in AIP-134. */
  static Optional<FieldDescriptor> patchedField(Message.Builder message) {
    return maskField(message)
        .filter(mask -> mask.getName().equals("update_mask"))
        .flatMap(
            mask ->
                message.getDescriptorForType().getFields().stream()
                    .filter(field -> !Parameters.isPlain(field))
                    .findFirst());
  }

  private static Optional<FieldDescriptor> maskField(Message.Builder message) {
    return message.getDescriptorForType().getFields().stream()
        .filter(Parameters::isMask)
        .findFirst();
  }

  /**
   * The fields that a JSON body names, even with an empty value or null. It has been parsed once
   * already.
   */
  private static Set<String> namesIn(ByteString body, Descriptor type) {
    Set<String> names = new TreeSet<>();
    try (JsonReader json =
        new JsonReader(new StringReader(body.isEmpty() ? "{}" : body.toStringUtf8()))) {
      json.setStrictness(Strictness.LENIENT);
      json.beginObject();
      while (json.hasNext()) {
        names.add(Parameters.fields(type, json.nextName()).get(0).getName());
        json.skipValue();
      }
    } catch (IOException e) {
      throw new BadInputException("The body is not a JSON object.", e);
    }
    return names;
  }

  /** The field into which a body that is not JSON goes, as a file of readings. */
  static Optional<FieldDescriptor> readingsField(Message.Builder message) {
    return message.getDescriptorForType().getFields().stream()
        .filter(field -> !Parameters.isPlain(field) && !field.isRepeated())
        .filter(field -> field.getMessageType().equals(ReadingsInput.getDescriptor()))
        .findFirst();
  }

  private static void readBody(String type, ByteString body, Message.Builder message) {
    String opening = body.substring(0, Math.min(body.size(), 64)).toStringUtf8().strip();
    Optional<FieldDescriptor> readings = readingsField(message);
    if (body.isEmpty()) {
      return;
    }
    if (type.startsWith("multipart/")) {
      throw new HttpProblem(415, "Send JSON, or a file of readings as the whole body.");
    }
    if (readings.isPresent() && !type.contains("json") && !opening.startsWith("{")) {
      ReadingsFile file = ReadingsFile.newBuilder().setContent(body).build();
      message.setField(readings.get(), ReadingsInput.newBuilder().setFile(file).build());
      return;
    }
    parse(body.toStringUtf8(), message);
  }

  /** The parser's tree takes up to fifty times the memory of its text. */
  private static void parse(String json, Message.Builder message) {
    long values = json.chars().filter(c -> c == ',' || c == '[' || c == '{').count();
    if (values > MAX_VALUES) {
      throw new HttpProblem(413, "A JSON body may hold " + MAX_VALUES + " values.");
    }
    VALUES_IN_MEMORY.acquireUninterruptibly((int) values);
    try {
      JsonFormat.parser().merge(json, message);
    } catch (InvalidProtocolBufferException e) {
      String cause = String.valueOf(Throwables.getRootCause(e).getMessage());
      String line = cause.lines().findFirst().orElse("");
      throw new BadInputException(
          "The body is not the JSON of a %s: %s"
              .formatted(
                  message.getDescriptorForType().getName(),
                  line.substring(0, Math.min(line.length(), MAX_QUOTED))),
          e);
    } finally {
      VALUES_IN_MEMORY.release((int) values);
    }
  }
}
