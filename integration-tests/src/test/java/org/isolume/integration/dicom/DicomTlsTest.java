package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.isolume.cli.Cli;
import org.isolume.gateway.dicom.DicomGateway;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** DIMSE over TLS, in and out, against DCMTK. */
class DicomTlsTest {
  private static final ManagedChannel NO_CENTRAL_QA =
      InProcessChannelBuilder.forName("none").build();

  @TempDir static Path keys;

  @BeforeAll
  static void makeCertificates() {
    certificate("authority");
    certificate("stranger");
    for (String name : List.of("gateway", "peer")) {
      certificate(
          name,
          "-CA",
          pem("authority"),
          "-CAkey",
          key("authority"),
          "-addext",
          "subjectAltName=IP:127.0.0.1");
    }
    certificate("nameless", "-CA", pem("authority"), "-CAkey", key("authority"));
  }

  @AfterAll
  static void closeChannel() {
    NO_CENTRAL_QA.shutdownNow();
  }

  @Test
  void anInstanceTravelsEncryptedBothWaysAndOnlyTrustedCallersGetIn(@TempDir Path folder)
      throws IOException {
    int pacsPort = Listener.freePort();
    Path archive = folder.resolve("archive");
    DataSet image = Rig.image();
    Path file = Rig.write(folder, image);
    Listener pacs = Dcmtk.archive(archive, pacsPort, as("peer"));
    try (pacs;
        DicomGateway gateway =
            Rig.gateway(
                folder,
                NO_CENTRAL_QA,
                "--dicom-tls",
                "--dicom-certificate",
                pem("gateway"),
                "--dicom-key",
                key("gateway"),
                "--dicom-trust",
                pem("authority"),
                "--pacs",
                "PACS@127.0.0.1:" + pacsPort,
                "--pacs-tls");
        Socket stalled = new Socket(InetAddress.getLoopbackAddress(), gateway.port())) {
      int port = stalled.getPort();
      assertThat(Dcmtk.echo(port).status()).isNotZero();
      assertThat(Dcmtk.echo(port, "+tla", "+cf", pem("authority")).status()).isNotZero();
      assertThat(Dcmtk.echo(port, as("stranger")).status()).isNotZero();
      Programs.Result stored = Dcmtk.store(port, as("peer", file));
      assertThat(stored.status()).as(stored.err()).isZero();
      Rig.awaitEmpty(folder, "pacs");
      assertThat(Rig.dataSet(Rig.archived(archive).get(image.text("SOPInstanceUID"))))
          .isEqualTo(Rig.dataSet(file));
    }
  }

  @Test
  void aServerNeedsItsNameInItsCertificateUnlessThatVeryCertificateIsTrusted(@TempDir Path folder)
      throws IOException {
    int port = Listener.freePort();
    Listener pacs =
        Dcmtk.archive(
            folder.resolve("archive"), port, "+tls", key("nameless"), pem("nameless"), "-ic");
    try (pacs) {
      String address = "PACS@127.0.0.1:" + port;
      assertThat(Cli.run("dicom", "echo", address, "--dicom-trust", pem("authority")).err())
          .contains("subject alternative names");
      assertThat(Cli.run("dicom", "echo", address, "--dicom-trust", pem("stranger")).status())
          .isEqualTo(3);
      assertThat(Cli.run("dicom", "echo", address, "--dicom-trust", pem("nameless")).status())
          .isZero();
    }
  }

  @Test
  void unsafeOrBrokenSettingsAreRefusedAtTheStart(@TempDir Path data) {
    assertThatThrownBy(() -> Rig.gateway(data, NO_CENTRAL_QA, "--dicom-tls"))
        .hasMessageContaining("needs --dicom-certificate");
    assertThatThrownBy(
            () ->
                Rig.gateway(
                    data,
                    NO_CENTRAL_QA,
                    "--dicom-certificate",
                    pem("gateway"),
                    "--dicom-key",
                    key("peer")))
        .hasMessageContaining("does not belong to the certificate");
    assertThatThrownBy(() -> Rig.gateway(data, NO_CENTRAL_QA, "--dicom-trust", key("peer")))
        .hasMessageContaining("holds no PEM certificate");
    assertThatThrownBy(() -> Rig.gateway(data, NO_CENTRAL_QA, "--dicom-bind", "0.0.0.0"))
        .hasMessageContaining("needs --dicom-allow");
  }

  private static Object[] as(String name, Object... more) {
    List<Object> flags =
        new ArrayList<>(List.of("+tls", key(name), pem(name), "+cf", pem("authority")));
    flags.addAll(List.of(more));
    return flags.toArray();
  }

  private static void certificate(String name, Object... more) {
    List<Object> words =
        new ArrayList<>(List.of(Needs.program("openssl"), "req", "-x509", "-noenc"));
    words.addAll(
        List.of(
            "-newkey",
            "rsa:2048",
            "-subj",
            "/CN=" + name,
            "-keyout",
            key(name),
            "-out",
            pem(name)));
    words.addAll(List.of(more));
    Programs.Result made = Programs.run(words.toArray());
    assertThat(made.status()).as(made.err()).isZero();
  }

  private static Path pem(String name) {
    return keys.resolve(name + ".pem");
  }

  private static Path key(String name) {
    return keys.resolve(name + ".key");
  }
}
