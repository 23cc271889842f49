package org.isolume.gateway.http;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isolume.v1.Caller;

/** What a client asked for. */
public interface Request {
  /** The form field that carries {@link #csrfToken}. */
  String CSRF_FIELD = "csrf";

  /** The header that carries it where there is no form. */
  String CSRF_HEADER = "X-CSRF-Token";

  String method();

  /** The path and the query as they were sent. */
  String target();

  /** The decoded value of a {@code {name}} in the route's path. */
  String pathParameter(String name);

  /** The query's decoded parameters. */
  Map<String, List<String>> query();

  /** The first value of a query parameter. */
  default Optional<String> query(String name) {
    return query().getOrDefault(name, List.of()).stream().findFirst();
  }

  /** Whatever the case of its name. */
  Optional<String> header(String name);

  /** Without credentials, a caller with no name and no role. */
  Caller caller();

  /** What a browser must send back with anything but a GET; empty without a session. */
  String csrfToken();

  /** The body as it arrives, with back-pressure. Reading past the route's limit ends in a 413. */
  InputStream body();

  /** The whole body, URL-encoded or multipart. It may be asked for more than once. */
  Form form() throws IOException;
}
