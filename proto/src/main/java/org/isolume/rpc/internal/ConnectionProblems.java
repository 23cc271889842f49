package org.isolume.rpc.internal;

import io.grpc.Status;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says in plain words why a connection failed, where a certificate or a proxy is the cause. */
public final class ConnectionProblems {
  private static final int MAX_CAUSES = 20;
  private static final Pattern PROXY_STATUS = Pattern.compile("status: (\\d{3})");
  private static final Pattern HTTP_STATUS = Pattern.compile("^HTTP status code (\\d{3})");

  private ConnectionProblems() {}

  /** The explanation of a certificate error, or else the exception's own message. */
  public static String describe(Throwable problem) {
    return certificate(problem)
        .orElseGet(() -> Objects.requireNonNullElse(problem.getMessage(), problem.toString()));
  }

  /** Empty unless the other side's certificate was refused. */
  public static Optional<String> certificate(@Nullable Throwable problem) {
    List<Throwable> causes = causes(problem);
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof CertificateExpiredException
                    || cause instanceof CertificateNotYetValidException)) {
      return Optional.of(
          "Its certificate has expired or is not valid yet. Renew it, or set this computer's clock.");
    }
    if (causes.stream()
        .anyMatch(
            cause ->
                cause instanceof CertPathBuilderException
                    || cause instanceof CertPathValidatorException)) {
      return Optional.of(
          "Its certificate is not from a trusted authority. Name the authority's PEM file in ISOLUME_TRUST_CA,"
              + " or in --ca where one is given.");
    }
    return causes.stream()
        .filter(CertificateException.class::isInstance)
        .findFirst()
        .map(cause -> "Its certificate was refused: " + cause.getMessage());
  }

  /** Empty unless a certificate or a proxy ended the call. */
  public static Optional<String> of(Status status) {
    return certificate(status.getCause())
        .or(() -> forwardProxy(status.getCause()))
        .or(() -> reverseProxy(String.valueOf(status.getDescription())));
  }

  private static Optional<String> forwardProxy(@Nullable Throwable problem) {
    // By name, since this module leaves the choice of a transport to its users.
    return causes(problem).stream()
        .filter(cause -> cause.getClass().getName().endsWith("ProxyConnectException"))
        .flatMap(cause -> PROXY_STATUS.matcher(String.valueOf(cause.getMessage())).results())
        .findFirst()
        .map(found -> found.group(1))
        .map(
            code ->
                code.equals("407") || code.equals("401")
                    ? "The proxy wants a user name and password, or refuses those given. Name it as http://USER:PASSWORD@HOST:PORT."
                    : "The proxy would not connect to it (HTTP "
                        + code
                        + "). Have it allow CONNECT to that host and port, or list the host in NO_PROXY.");
  }

  private static Optional<String> reverseProxy(String description) {
    return HTTP_STATUS
        .matcher(description)
        .results()
        .findFirst()
        .map(
            found ->
                switch (found.group(1)) {
                  case "413" ->
                      "A proxy in front of it refused the request as too large (HTTP 413). Raise the proxy's limit, which in nginx is client_max_body_size.";
                  case "502", "503", "504" ->
                      "A proxy in front of it gets no answer from it (HTTP "
                          + found.group(1)
                          + ").";
                  default ->
                      "What answers there is not Isolume's gRPC port (HTTP "
                          + found.group(1)
                          + ").";
                });
  }

  private static List<Throwable> causes(@Nullable Throwable problem) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable cause = problem;
        cause != null && causes.size() < MAX_CAUSES;
        cause = cause.getCause()) {
      causes.add(cause);
    }
    return causes;
  }
}
