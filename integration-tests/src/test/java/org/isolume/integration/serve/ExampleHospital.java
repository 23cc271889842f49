package org.isolume.integration.serve;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.internal.TlsIdentity;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.PrivateAuthority;

/**
 * Central QA behind a real nginx with a private certificate authority, set up by the files of
 * {@code examples/hospital}. Only their names, ports and paths are changed.
 */
public final class ExampleHospital implements AutoCloseable {
  private static final String CERTIFICATE = "qa";

  public final PrivateAuthority authority;
  private final Path folder;
  private final int port = Listener.freePort();
  private final int providerPort = Listener.freePort();
  private final int strictPort = Listener.freePort();
  private final int httpPort = Listener.freePort();
  private final int grpcPort = Listener.freePort();
  private final Path certificate;
  private final Listener nginx;

  /**
   * Starts nginx. It also stands before the provider, where a test can then cut the way to it.
   *
   * @param keycloakPort where the provider speaks plain HTTP
   */
  public ExampleHospital(Path folder, int keycloakPort) throws IOException {
    this.folder = folder;
    authority = new PrivateAuthority(folder);
    certificate = authority.issue(CERTIFICATE);
    Files.writeString(folder.resolve("isolume.conf"), example("nginx.conf"));
    Files.writeString(
        folder.resolve("nginx.conf"),
        """
        daemon off;
        master_process off;
        pid nginx.pid;
        error_log stderr info;
        events {}
        http {
          access_log access.log;
          client_body_temp_path body;
          proxy_temp_path proxy;
          fastcgi_temp_path fastcgi;
          uwsgi_temp_path uwsgi;
          scgi_temp_path scgi;
          include isolume.conf;
          ssl_certificate qa.crt;
          ssl_certificate_key qa.key;
          server {
            listen 127.0.0.1:%d ssl;
            if (-f %s) { return 503; }
            location / {
              proxy_pass http://127.0.0.1:%d;
              proxy_set_header Host $http_host;
              proxy_set_header X-Forwarded-Proto https;
              proxy_set_header X-Forwarded-Port $server_port;
              proxy_buffer_size 16k;
              proxy_buffers 8 16k;
            }
          }
          server {
            listen 127.0.0.1:%d ssl http2;
            location / { return 413; }
          }
        }
        """
            .formatted(providerPort, providerIsDown(), keycloakPort, strictPort));
    nginx =
        new Listener(
            Listener.command(
                Needs.program("nginx"),
                "-e",
                "stderr",
                "-p",
                folder,
                "-c",
                folder.resolve("nginx.conf")),
            port,
            folder.resolve("nginx.log"));
  }

  /** Runs the example's {@code serve}, with later flags in place of its own. */
  public Product serve(Map<String, String> environment, Object... more) throws IOException {
    Stream<String> flags =
        example("serve")
            .lines()
            .map(String::strip)
            .filter(line -> line.startsWith("--"))
            .map(line -> line.replace(" \\", ""));
    return Product.start(
        environment,
        folder.resolve("data"),
        Stream.of(
                flags, Stream.of("--http-port", httpPort, "--grpc-port", grpcPort), Stream.of(more))
            .flatMap(words -> words)
            .toArray());
  }

  /** One of the example's files, for this computer. */
  public String example(String name) throws IOException {
    return Files.readString(Needs.checkout().resolve("examples/hospital").resolve(name))
        .replace("listen 443", "listen 127.0.0.1:" + port)
        .replace("127.0.0.1:8080;", "127.0.0.1:" + httpPort + ";")
        .replace("127.0.0.1:50051;", "127.0.0.1:" + grpcPort + ";")
        .replace("https://qa.example.org", url())
        .replace("qa.example.org:443", grpc())
        .replace("https://id.example.org", provider())
        .replace("/etc/isolume/tls/hospital-ca.crt", authority.certificate().toString())
        .replace("/etc/isolume/tls", folder.toString());
  }

  public String url() {
    return "https://" + grpc();
  }

  public String grpc() {
    return "localhost:" + port;
  }

  /** The gateway's own, behind nginx. */
  public int httpPort() {
    return httpPort;
  }

  public int port() {
    return port;
  }

  /** Another site than {@link #url}, as a browser sees it. */
  public String provider() {
    return "https://127.0.0.1:" + providerPort;
  }

  /** Where nginx answers every request as one that is over its limit. */
  public String refusingAsTooLarge() {
    return "localhost:" + strictPort;
  }

  /** While this file exists, the provider answers 503. */
  public Path providerIsDown() {
    return folder.resolve("provider-is-down");
  }

  /** A line for each request that has ended. */
  public Path accessLog() {
    return folder.resolve("access.log");
  }

  /** Has Chromium accept nginx's certificate, and no other that it does not know. */
  public String chromiumTrust() {
    byte[] key = TlsIdentity.certificates(certificate).get(0).getPublicKey().getEncoded();
    return "--ignore-certificate-errors-spki-list="
        + Base64.getEncoder().encodeToString(Hashing.sha256().hashBytes(key).asBytes());
  }

  @Override
  public void close() {
    nginx.close();
  }
}
