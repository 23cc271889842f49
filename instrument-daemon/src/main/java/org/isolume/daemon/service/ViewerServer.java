package org.isolume.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import com.google.protobuf.util.JsonFormat;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.BadInputException;
import org.isolume.daemon.config.Viewers;
import org.isolume.v1.ViewerStatus;
import org.jspecify.annotations.Nullable;

/**
 * Answers the viewer script with the displays' states, on loopback, and changes nothing. It tells
 * only pages of the listed origins. It checks the Host header, since any site can point a name of
 * its own at 127.0.0.1 and so become the server's origin.
 */
final class ViewerServer implements AutoCloseable {
  private static final Pattern USE = Pattern.compile("(?:use=([a-z0-9-]{1,64}))?");

  private final Viewers viewers;
  private final Function<String, ViewerStatus.Builder> statusForUse;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private @Nullable HttpServer server;

  ViewerServer(Viewers viewers, Function<String, ViewerStatus.Builder> statusForUse) {
    this.viewers = viewers;
    this.statusForUse = statusForUse;
  }

  /** Starts listening, unless it does already, is closed, or no origin is listed. */
  synchronized void listen() {
    if (server != null || threads.isShutdown() || viewers.origins().isEmpty()) {
      return;
    }
    InetSocketAddress address = new InetSocketAddress("127.0.0.1", viewers.port());
    try {
      // An HttpServer that fails to bind leaves its threads behind, and this is tried again and
      // again.
      new ServerSocket(address.getPort(), 1, address.getAddress()).close();
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new BadInputException(
          "Port "
              + viewers.port()
              + " is taken, so viewers are not told the state. Stop the program that has it, or set viewer-port.",
          e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::answer);
    server.start();
  }

  @Override
  public synchronized void close() {
    if (server != null) {
      server.stop(0);
    }
    threads.shutdownNow();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String host = String.valueOf(exchange.getRequestHeaders().getFirst("Host"));
      String origin = String.valueOf(exchange.getRequestHeaders().getFirst("Origin"));
      Headers headers = exchange.getResponseHeaders();
      headers.set("Cache-Control", "no-store");
      headers.set("X-Content-Type-Options", "nosniff");
      if (!List.of("127.0.0.1:" + viewers.port(), "localhost:" + viewers.port()).contains(host)
          || !viewers.origins().contains(origin)) {
        refuse(exchange, 403, "Only a page of one of viewer-origins may ask, at 127.0.0.1.");
        return;
      }
      headers.set("Access-Control-Allow-Origin", origin);
      headers.set("Access-Control-Allow-Private-Network", "true");
      Matcher use =
          USE.matcher(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""));
      if (exchange.getRequestMethod().equals("OPTIONS")) {
        exchange.sendResponseHeaders(204, -1);
      } else if (!exchange.getRequestMethod().equals("GET")
          || !"/status".equals(exchange.getRequestURI().getPath())) {
        refuse(exchange, 404, "There is only GET /status.");
      } else if (!use.matches()) {
        refuse(exchange, 400, "A use has lower-case letters, digits and hyphens.");
      } else {
        send(
            exchange,
            200,
            statusForUse
                .apply(Objects.requireNonNullElse(use.group(1), ""))
                .setContact(viewers.contact()));
      }
    }
  }

  private static void refuse(HttpExchange exchange, int status, String detail) throws IOException {
    send(
        exchange,
        status,
        Struct.newBuilder().putFields("detail", Value.newBuilder().setStringValue(detail).build()));
  }

  private static void send(HttpExchange exchange, int status, MessageOrBuilder message)
      throws IOException {
    byte[] body = JsonFormat.printer().print(message).getBytes(UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }
}
