package org.isolume.daemon.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.Rectangle;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isolume.core.Text;
import org.isolume.daemon.config.Viewers;
import org.isolume.daemon.status.ViewerStatuses;
import org.isolume.testing.Listener;
import org.isolume.v1.DaemonStatus;
import org.isolume.v1.DisplayFitness;
import org.junit.jupiter.api.Test;

class ViewerServerTest {
  private static final String VIEWER = "https://viewer.example.org";

  private final int port = Listener.freePort();
  private final String host = "127.0.0.1:" + port;

  @Test
  void onlyAListedOriginThatCallsItByALoopbackNameIsAnswered() throws IOException {
    try (ViewerServer server = server()) {
      server.listen();
      assertThat(ask("GET /status", host, VIEWER))
          .contains(" 200 ", "origin: " + VIEWER, "DOUBTFUL", "Physics");
      assertThat(ask("OPTIONS /status", host, VIEWER))
          .contains(" 204 ")
          .containsIgnoringCase("Private-Network: true");
      for (String refused :
          List.of(
              ask("GET /status", host, VIEWER + ".example.com"),
              ask("GET /status", host, "null"),
              ask("GET /status", "viewer.example.org:" + port, VIEWER))) {
        assertThat(refused)
            .contains(" 403 ")
            .doesNotContain("Access-control", "DOUBTFUL", "Physics");
      }
      assertThat(ask("POST /status", host, VIEWER)).contains(" 404 ");
    }
  }

  @Test
  void withCentralQaAwayItJudgesByTheUsesThatItLastHeardAndListsEveryMonitor() throws IOException {
    try (ViewerServer server = server()) {
      server.listen();
      assertThat(ask("GET /status?use=review", host, VIEWER))
          .containsSubsequence("DOUBTFUL", "HDMI-1", "UNKNOWN");
      assertThat(ask("GET /status?use=mammography", host, VIEWER))
          .contains("UNFIT", "does not cover mammography");
    }
  }

  @Test
  void aPortThatIsTakenIsNamedAndTriedAgain() throws IOException {
    try (ViewerServer second = server()) {
      try (ViewerServer first = server()) {
        first.listen();
        assertThatThrownBy(second::listen).hasMessageContaining("set viewer-port");
      }
      second.listen();
      assertThat(ask("GET /status", host, VIEWER)).contains(" 200 ");
    }
  }

  private ViewerServer server() {
    DaemonStatus.Builder status = DaemonStatus.newBuilder();
    DaemonStatus.Display.Builder display = status.addDisplaysBuilder();
    display.getAttachedBuilder().setKey("A@DP-1").setConnector("DP-1");
    display.getKnownBuilder().setUse("diagnostic").addAllFitUses(List.of("diagnostic", "review"));
    display
        .getFitnessBuilder()
        .setLevel(DisplayFitness.Level.DOUBTFUL)
        .addReasons("Central QA has not confirmed this.");
    Map<String, Rectangle> layout =
        Map.of("A@DP-1", new Rectangle(1536, 2048), "B@HDMI-1", new Rectangle(1536, 0, 1920, 1080));
    return new ViewerServer(
        new Viewers(Set.of(VIEWER), port, "Physics"),
        use -> ViewerStatuses.of(status.build(), layout, use));
  }

  private String ask(String request, String named, String origin) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(
              Text.format(
                      "%s HTTP/1.1\r\nHost: %s\r\nOrigin: %s\r\nConnection: close\r\n\r\n",
                      request, named, origin)
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
