package org.isolume.benchmarks.dicom;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Folders;
import org.isolume.testing.Listener;
import org.isolume.testing.Orthanc;
import org.isolume.testing.Programs;

/**
 * Times storescu sending the same new series to the gateway and to Orthanc in turn. Both sync each
 * instance to the same disk. The gateway is timed alone, and while it also forwards.
 */
final class ReceivingTrial {
  /** Medians, in instances a second. */
  record Result(double isolume, double forwarding, double orthanc) {}

  private final GatewayProcess gateway;
  private final Orthanc orthanc;
  private final Path folder;

  ReceivingTrial(GatewayProcess gateway, Orthanc orthanc, Path folder) {
    this.gateway = gateway;
    this.orthanc = orthanc;
    this.folder = folder;
  }

  /** One round more is run first, and not counted. */
  Result run(int rounds, int count, int frames) throws IOException, InterruptedException {
    double[][] rates = new double[3][rounds + 1];
    for (int round = 0; round <= rounds; round++) {
      Path series = SampleInstances.write(folder.resolve("series"), count, frames);
      Programs.run("sync");
      rates[2][round] = count / seconds(orthanc.dicomPort(), series);
      rates[0][round] = count / seconds(gateway.port, series);
      Listener pacs =
          Dcmtk.archive(folder.resolve("none"), gateway.pacsPort, "--ignore", "--max-pdu", 1 << 17);
      try (pacs) {
        gateway.retry();
        gateway.awaitForwarded();
        rates[1][round] = count / seconds(gateway.port, series);
        gateway.awaitForwarded();
      }
      Folders.delete(series);
    }
    return new Result(median(rates[0]), median(rates[1]), median(rates[2]));
  }

  private static double seconds(int port, Path series) {
    long start = System.nanoTime();
    Programs.Result sent = Dcmtk.store(port, "-R", "+sd", series);
    if (sent.status() != 0) {
      throw new IllegalStateException("storescu failed: " + sent.err());
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static double median(double[] rates) {
    return Arrays.stream(rates).skip(1).sorted().toArray()[(rates.length - 1) / 2];
  }
}
