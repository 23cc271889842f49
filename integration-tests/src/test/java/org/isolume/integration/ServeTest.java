package org.isolume.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.isolume.cli.Cli;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class ServeTest {
  private static final Path READINGS = Needs.checkout().resolve("examples/readings.csv");
  @TempDir Path folder;

  @Test
  void complianceRunsAloneAndAnswersAsItDoesInProcess() throws Exception {
    Process server = Cli.process("serve", "compliance", "--grpc-port", 0).start();
    String address;
    try {
      address = addressOf(server);
      assertThat(Cli.run("check", READINGS, "--json", "--server", address))
          .isEqualTo(Cli.run("check", READINGS, "--json"));
      assertThat(Cli.run("profile", READINGS, "--out", folder, "--server", address).err())
          .contains("does not offer");
    } finally {
      server.destroy();
      server.waitFor();
    }
    var gone = Cli.run("check", READINGS, "--server", address);
    assertThat(gone.status()).isEqualTo(3);
    assertThat(gone.err()).contains("Cannot reach");
  }

  @Test
  void profileRunsAloneBehindTlsAndAToken() throws Exception {
    Path key = folder.resolve("key.pem");
    Path certificate = folder.resolve("certificate.pem");
    Programs.run(
        Needs.program("openssl"),
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-subj",
        "/CN=test",
        "-addext",
        "subjectAltName=IP:127.0.0.1",
        "-keyout",
        key,
        "-out",
        certificate);
    ProcessBuilder command =
        Cli.process(
            "serve",
            "profile",
            "--grpc-port",
            0,
            "--tls-certificate",
            certificate,
            "--tls-key",
            key);
    command.environment().put("ISOLUME_TOKEN", "secret");
    Process server = command.start();
    try {
      String address = addressOf(server);
      assertThat(
              Cli.run(
                      "profile",
                      READINGS,
                      "--out",
                      folder,
                      "--server",
                      address,
                      "--ca",
                      certificate,
                      "--token",
                      "wrong")
                  .err())
          .contains("needs its token");
      assertThat(
              Cli.run(
                      "profile",
                      READINGS,
                      "--out",
                      folder,
                      "--server",
                      address,
                      "--ca",
                      certificate,
                      "--token",
                      "secret")
                  .status())
          .isZero();
      Cli.run("profile", READINGS, "--out", folder.resolve("local"));
      assertThat(folder.resolve("lut.csv"))
          .hasSameTextualContentAs(folder.resolve("local/lut.csv"));
    } finally {
      server.destroyForcibly();
    }
  }

  private static String addressOf(Process server) throws Exception {
    String line = server.inputReader(UTF_8).readLine();
    assertThat(line).startsWith("Serving");
    return line.substring(line.lastIndexOf(' ') + 1);
  }
}
