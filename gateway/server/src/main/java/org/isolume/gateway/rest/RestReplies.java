package org.isolume.gateway.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.api.Rpc;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Requests;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.CalibrationFile;
import org.isolume.v1.OutputFile;

/** Makes an HTTP response out of an RPC's replies. */
final class RestReplies {
  /** The query parameter that picks one of a reply's files, to be sent in place of its JSON. */
  static final String DOWNLOAD = "download";

  static final String JSON = "application/json";
  static final String JSON_LINES = "application/x-ndjson";
  static final String ZIP = "application/zip";

  private static final JsonFormat.Printer PRINTER =
      JsonFormat.printer().includingDefaultValueFields();

  private RestReplies() {}

  static HttpResponse<?> one(HttpRequest<?> request, Message reply) throws IOException {
    Optional<String> wanted = Requests.query(request, DOWNLOAD);
    MutableHttpResponse<?> response;
    if (reply instanceof CalibrationFile file) {
      response =
          Responses.download(file.getFile())
              .header("X-Isolume-Calibration", file.getCalibration().getId());
    } else if (wanted.isPresent()) {
      response = Responses.download(file(reply, wanted.get()));
    } else {
      response = Responses.text(JSON, PRINTER.print(reply) + "\n");
    }
    Optional<Long> version = ConditionalEdits.version(reply);
    if (version.isPresent()) {
      return Responses.withEtag(response, version.get() + "-");
    }
    return Requests.isReadOnly(request) ? Responses.withEtag(response) : response;
  }

  /** Waits for the first reply, so that a refusal still gets its own status. */
  static HttpResponse<?> many(Rpc rpc, Iterator<? extends Message> replies) {
    Iterator<? extends Message> all = replies.hasNext() ? replies : Collections.emptyIterator();
    return rpc.reply() instanceof ArchivePiece
        ? Responses.stream(
            ZIP,
            Iterators.transform(all, piece -> ((ArchivePiece) piece).getContent().toByteArray()))
        : Responses.stream(JSON_LINES, Iterators.transform(all, RestReplies::line));
  }

  private static byte[] line(Message reply) {
    try {
      return (PRINTER.omittingInsignificantWhitespace().print(reply) + "\n").getBytes(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<FieldDescriptor> fileFields(Message reply) {
    return reply.getDescriptorForType().getFields().stream()
        .filter(field -> !Parameters.isPlain(field))
        .filter(field -> field.getMessageType().equals(OutputFile.getDescriptor()))
        .toList();
  }

  private static OutputFile file(Message reply, String wanted) {
    List<OutputFile> files =
        fileFields(reply).stream()
            .map(reply::getField)
            .flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.of(value))
            .map(OutputFile.class::cast)
            .toList();
    return files.stream()
        .filter(file -> file.getName().equals(wanted) || file.getName().endsWith("." + wanted))
        .findFirst()
        .orElseThrow(
            () ->
                new HttpProblem(
                    404,
                    "The reply has no file %s. It has %s."
                        .formatted(
                            Text.quote(wanted), files.stream().map(OutputFile::getName).toList())));
  }
}
