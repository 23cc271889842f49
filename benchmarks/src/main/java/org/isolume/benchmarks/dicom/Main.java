package org.isolume.benchmarks.dicom;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.testing.Folders;
import org.isolume.testing.Orthanc;

/**
 * Receiving beside Orthanc, rendering beside dcmp2pgm, and what survives a kill. With {@code
 * --relay}, the cost of passing a frame through.
 */
public final class Main {
  private static final String JSON =
      """
      {"receiveSmall": {"isolume": %.1f, "isolumeForwarding": %.1f, "orthanc": %.1f, "ratio": %.2f}, \
      "receiveLarge": {"isolume": %.1f, "isolumeForwarding": %.1f, "orthanc": %.1f, "ratio": %.2f}, \
      "render": {"isolumeMillis": %.1f, "dcmp2pgmMillis": %.1f, "ratio": %.2f, "pngMillis": %.1f, \
      "dcmp2pgmStartMillis": %.1f, "farthestLevel": %d}, \
      "kills": %d, "halfWritten": %d, "acknowledged": %d, "lost": %d, \
      "largeMebibytes": %d, "largeByStore": %b, "largeByStow": %b, "largeConverted": %b}""";
  private static final String TEXT =
      """
      Receiving from storescu, instances a second (target: a ratio of 2)
                 Isolume  while forwarding  Orthanc  ratio
        0.5 MiB  %7.1f  %16.1f  %7.1f  %5.2f
        10 MiB   %7.1f  %16.1f  %7.1f  %5.2f
      Rendering 5 megapixels, warm: %.1f ms, dcmp2pgm %.1f ms, ratio %.2f (target: 3)
        as PNG %.1f ms; dcmp2pgm takes %.1f ms to start; the pictures differ by at most %d
      %d SIGKILLs with the PACS down, %d in the middle of an instance: %d acknowledged, %d lost
      %d MiB through a 256 MB heap, identical: by C-STORE %b, by STOW-RS %b, converted to implicit VR %b""";

  private Main() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    boolean quick = List.of(args).contains("--quick");
    if (List.of(args).contains("--relay")) {
      System.out.println(RelayTrial.run(quick, List.of(args).contains("--json")));
      System.exit(0);
    }
    int largeMebibytes = quick ? 300 : 2048;
    Path folder = Files.createTempDirectory("isolume-dicom");
    ReceivingTrial.Result small;
    ReceivingTrial.Result large;
    DurabilityTrial.Result durability;
    try (GatewayProcess gateway =
            new GatewayProcess(
                List.of(System.getProperty("isolume.launcher")), folder.resolve("data"));
        Orthanc orthanc = new Orthanc(folder.resolve("orthanc"))) {
      ReceivingTrial receiving = new ReceivingTrial(gateway, orthanc, folder);
      small = receiving.run(quick ? 3 : 7, 200, 1);
      large = receiving.run(quick ? 1 : 5, quick ? 10 : 20, 20);
      durability = DurabilityTrial.run(gateway, folder, quick ? 1 : 10, largeMebibytes);
    } finally {
      Folders.delete(folder);
    }
    RenderingTrial.Result rendering = RenderingTrial.run(quick);
    System.out.println(
        Text.format(
            List.of(args).contains("--json") ? JSON : TEXT,
            small.isolume(),
            small.forwarding(),
            small.orthanc(),
            small.isolume() / small.orthanc(),
            large.isolume(),
            large.forwarding(),
            large.orthanc(),
            large.isolume() / large.orthanc(),
            rendering.isolumeMillis(),
            rendering.dcmp2pgmMillis(),
            rendering.ratio(),
            rendering.pngMillis(),
            rendering.dcmp2pgmStartMillis(),
            rendering.farthestLevel(),
            durability.kills(),
            durability.halfWritten(),
            durability.acknowledged(),
            durability.lost(),
            largeMebibytes,
            durability.largeByStore(),
            durability.largeByStow(),
            durability.largeConverted()));
    System.exit(durability.sound() ? 0 : 1);
  }
}
