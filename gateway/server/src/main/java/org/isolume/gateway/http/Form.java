package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.body.ByteBody;
import io.micronaut.http.body.ByteBody.SplitBackpressureMode;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.multipart.DefaultHttpDataFactory;
import io.netty.handler.codec.http.multipart.FileUpload;
import io.netty.handler.codec.http.multipart.HttpData;
import io.netty.handler.codec.http.multipart.HttpPostRequestDecoder;
import io.netty.handler.codec.http.multipart.InterfaceHttpData;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A decoded copy of a posted form, for the filters that run before Micronaut binds it. */
record Form(List<Field> fields) {
  static final int MAX_FIELDS = 5_000;

  private static final Pattern BOUNDARY = Pattern.compile("(?i)boundary=\"?([^\";]{1,70})");

  /**
   * One control's value.
   *
   * @param fileName empty unless a file was chosen
   */
  record Field(String name, String fileName, ByteString content) {}

  Form {
    fields = List.copyOf(fields);
  }

  /** Decodes a copy of the body, once for each request. Blocks. Empty if the body is no form. */
  static Form of(HttpRequest<?> request) {
    Form form = request.getAttribute(Form.class.getName(), Form.class).orElse(null);
    if (form == null) {
      String type = request.getHeaders().findFirst(HttpHeaders.CONTENT_TYPE).orElse("");
      if (!type.matches("(?i)(multipart/form-data|application/x-www-form-urlencoded).*")) {
        return new Form(List.of());
      }
      ByteBody body = ((ServerHttpRequest<?>) request).byteBody();
      try (InputStream copy = body.split(SplitBackpressureMode.FASTEST).toInputStream()) {
        form = decode(type, copy.readAllBytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      request.setAttribute(Form.class.getName(), form);
    }
    return form;
  }

  static Form decode(String contentType, byte[] body) {
    FullHttpRequest whole =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1,
            io.netty.handler.codec.http.HttpMethod.POST,
            "/",
            Unpooled.wrappedBuffer(body));
    whole.headers().set(HttpHeaders.CONTENT_TYPE, contentType);
    // Netty's decoder drops an unfinished part without a word.
    Matcher boundary = BOUNDARY.matcher(contentType);
    if (contentType.matches("(?i)multipart.*")
        && !(boundary.find()
            && ("\r\n" + new String(body, ISO_8859_1))
                .contains("\r\n--" + boundary.group(1) + "--"))) {
      throw new HttpProblem(400, "The form was cut short, or lacks its multipart boundary.");
    }
    HttpPostRequestDecoder decoder = null;
    try {
      decoder =
          new HttpPostRequestDecoder(
              new DefaultHttpDataFactory(false), whole, UTF_8, MAX_FIELDS, -1);
      List<Field> fields = new ArrayList<>();
      for (InterfaceHttpData data : decoder.getBodyHttpDatas()) {
        String fileName = data instanceof FileUpload file ? file.getFilename() : "";
        fields.add(
            new Field(data.getName(), fileName, ByteString.copyFrom(((HttpData) data).get())));
      }
      return new Form(fields);
    } catch (HttpPostRequestDecoder.TooManyFormFieldsException e) {
      throw new HttpProblem(413, "A form may have " + MAX_FIELDS + " fields.");
    } catch (DecoderException | IllegalArgumentException | IOException e) {
      throw new HttpProblem(400, "The form has a broken %-escape or a malformed part.");
    } finally {
      if (decoder != null) {
        decoder.destroy();
      }
    }
  }

  /** The first value of that name, or an empty string. */
  String text(String name) {
    return fields.stream()
        .filter(field -> field.name().equals(name))
        .map(field -> field.content().toStringUtf8())
        .findFirst()
        .orElse("");
  }
}
