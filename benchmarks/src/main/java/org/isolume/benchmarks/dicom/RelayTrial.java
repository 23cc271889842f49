package org.isolume.benchmarks.dicom;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Folders;
import org.isolume.testing.Orthanc;
import org.isolume.testing.Programs;

/**
 * Times a 512 KiB frame from Orthanc and through the gateway, in alternation, so that other work on
 * the machine weighs on both alike. The first requests are reported apart, since a viewer does not
 * wait for a warm gateway.
 */
final class RelayTrial {
  private static final int FIRST_FRAMES = 100;
  private static final String JSON =
      "{\"cold\": {\"orthancMillis\": %.2f, \"gatewayMillis\": %.2f, \"addedMillis\": %.2f}, \"warm\": {\"orthancMillis\": %.2f, \"gatewayMillis\": %.2f, \"addedMillis\": %.2f}}";
  private static final String TEXT =
      """
      A 512 KiB frame by WADO-RS, median ms (target: under 10 added)
                       Orthanc  through Isolume  added
        the first 100  %7.2f  %15.2f  %5.2f
        the rest       %7.2f  %15.2f  %5.2f""";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private RelayTrial() {}

  static String run(boolean quick, boolean json) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("isolume-relay");
    String launcher = System.getProperty("isolume.launcher");
    Path data = folder.resolve("data");
    try (Orthanc orthanc = new Orthanc(folder.resolve("orthanc"));
        GatewayProcess gateway =
            new GatewayProcess(
                List.of(launcher), data, "--pacs-web", orthanc.dicomWeb(), "--web-relay")) {
      String frame = store(orthanc, folder.resolve("series"));
      Programs.Result made =
          Programs.run(
              launcher, "token", "add", "viewer", "--role", "clinician", "--data", data, "--json");
      Matcher secret = Pattern.compile("\"secret\": *\"([^\"]+)").matcher(made.out());
      if (!secret.find()) {
        throw new IllegalStateException("No token was made: " + made.err());
      }
      HttpRequest direct = HttpRequest.newBuilder(URI.create(orthanc.dicomWeb() + frame)).build();
      HttpRequest relayed =
          HttpRequest.newBuilder(URI.create(gateway.dicomWeb() + frame))
              .header("Authorization", "Bearer " + secret.group(1))
              .build();
      RelayTrial trial = new RelayTrial();
      double[] cold = trial.medians(direct, relayed, FIRST_FRAMES);
      double[] warm = trial.medians(direct, relayed, quick ? 400 : 4000);
      return Text.format(
          json ? JSON : TEXT,
          cold[0],
          cold[1],
          cold[1] - cold[0],
          warm[0],
          warm[1],
          warm[1] - warm[0]);
    } finally {
      Folders.delete(folder);
    }
  }

  /** Gives Orthanc an image, and returns the path of its frame. */
  private static String store(Orthanc orthanc, Path series) throws IOException {
    Dcmtk.store(orthanc.dicomPort(), "-R", "+sd", SampleInstances.write(series, 1, 1));
    try (var files = Files.list(series)) {
      DataSet image =
          DicomFile.read(Files.readAllBytes(files.findFirst().orElseThrow()), ReadLimits.HEADER)
              .dataSet();
      return Text.format(
          "/studies/%s/series/%s/instances/%s/frames/1",
          image.text("StudyInstanceUID"),
          image.text("SeriesInstanceUID"),
          image.text("SOPInstanceUID"));
    }
  }

  private double[] medians(HttpRequest direct, HttpRequest relayed, int count)
      throws IOException, InterruptedException {
    double[][] times = new double[2][count];
    for (int i = 0; i < count; i++) {
      times[0][i] = millis(direct);
      times[1][i] = millis(relayed);
    }
    return Arrays.stream(times)
        .mapToDouble(each -> Arrays.stream(each).sorted().toArray()[count / 2])
        .toArray();
  }

  private double millis(HttpRequest request) throws IOException, InterruptedException {
    long start = System.nanoTime();
    HttpResponse<byte[]> reply = client.send(request, BodyHandlers.ofByteArray());
    double millis = (System.nanoTime() - start) / 1e6;
    if (reply.statusCode() != 200 || reply.body().length < 512 << 10) {
      throw new IllegalStateException(
          request.uri() + " gave no frame, with HTTP " + reply.statusCode());
    }
    return millis;
  }
}
