package org.isolume.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Request;
import org.isolume.gateway.http.Response;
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

  static Response one(Request request, Message reply) throws IOException {
    Optional<String> wanted = request.query(DOWNLOAD);
    Response response;
    if (reply instanceof CalibrationFile file) {
      response =
          Response.download(file.getFile())
              .withHeader("X-Isolume-Calibration", file.getCalibration().getId());
    } else if (wanted.isPresent()) {
      response = Response.download(file(reply, wanted.get()));
    } else {
      response = Response.text(JSON, PRINTER.print(reply) + "\n");
    }
    return request.method().equals("GET") || request.method().equals("HEAD")
        ? response.withEtag()
        : response;
  }

  /** Waits for the first reply, so that a refusal still gets its own status. */
  static Response many(Rpc rpc, Iterator<? extends Message> replies) {
    boolean any = replies.hasNext();
    if (rpc.reply() instanceof ArchivePiece) {
      return Response.stream(
          ZIP,
          out -> {
            while (any && replies.hasNext()) {
              ((ArchivePiece) replies.next()).getContent().writeTo(out);
            }
          });
    }
    JsonFormat.Printer oneLine = PRINTER.omittingInsignificantWhitespace();
    return Response.stream(
        JSON_LINES,
        out -> {
          while (any && replies.hasNext()) {
            out.write((oneLine.print(replies.next()) + "\n").getBytes(UTF_8));
            out.flush();
          }
        });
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
