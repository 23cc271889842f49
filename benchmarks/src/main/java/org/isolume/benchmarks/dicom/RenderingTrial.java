package org.isolume.benchmarks.dicom;

import com.google.protobuf.UnsafeByteOperations;
import io.grpc.Channel;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ServerOptions;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.rendering.RenderingService;
import org.isolume.testing.Programs;
import org.isolume.v1.InstanceSource;
import org.isolume.v1.RenderImageRequest;
import org.isolume.v1.RenderedEncoding;
import org.isolume.v1.RenderingGrpc;

/**
 * A 5-megapixel image and its presentation state, from files to a file: warm Isolume beside
 * dcmp2pgm. Neither keeps anything of the image from one round to the next.
 */
public final class RenderingTrial {
  private static final int WIDTH = 2048;
  private static final int HEIGHT = 2560;

  private final Path folder;
  private final RenderingGrpc.RenderingBlockingStub service;

  /**
   * Medians, in milliseconds.
   *
   * @param isolumeMillis to uncompressed pixels, which is what dcmp2pgm writes
   * @param pngMillis the same with the pixels compressed as PNG
   * @param dcmp2pgmStartMillis what dcmp2pgm takes for an image of a few pixels
   * @param farthestLevel the largest difference between the two pictures
   */
  public record Result(
      double isolumeMillis,
      double pngMillis,
      double dcmp2pgmMillis,
      double dcmp2pgmStartMillis,
      int farthestLevel) {
    /** How many times as fast Isolume is. */
    public double ratio() {
      return dcmp2pgmMillis / isolumeMillis;
    }
  }

  private RenderingTrial(Path folder, Channel channel) {
    this.folder = folder;
    service = RenderingGrpc.newBlockingStub(channel);
  }

  public static Result run(boolean quick) throws IOException {
    Path folder = Files.createTempDirectory("isolume-rendering");
    try (Connection connection =
        new ServerOptions()
            .connect(channel -> new RenderingService(channel, Optional.empty()).bindService())) {
      return new RenderingTrial(folder, connection.channel()).measure(quick ? 7 : 21);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private Result measure(int rounds) throws IOException {
    write("large", WIDTH, HEIGHT);
    write("small", 8, 8);
    List<Runnable> contenders =
        List.of(
            () -> isolume(RenderedEncoding.RENDERED_ENCODING_RAW, "ours.raw"),
            () -> isolume(RenderedEncoding.RENDERED_ENCODING_PNG, "ours.png"),
            () -> dcmp2pgm("large"),
            () -> dcmp2pgm("small"));
    double[][] millis = new double[contenders.size()][rounds];
    // The programs alternate, so that a burst of load falls on all; the first half is warm-up.
    for (int round = 0; round < 2 * rounds; round++) {
      for (int i = 0; i < millis.length; i++) {
        long start = System.nanoTime();
        contenders.get(i).run();
        millis[i][round % rounds] = (System.nanoTime() - start) / 1e6;
      }
    }
    Arrays.stream(millis).forEach(Arrays::sort);
    int middle = rounds / 2;
    return new Result(
        millis[0][middle], millis[1][middle], millis[2][middle], millis[3][middle], farthest());
  }

  private void isolume(RenderedEncoding encoding, String name) {
    RenderImageRequest request =
        RenderImageRequest.newBuilder()
            .setImage(source("large.dcm"))
            .setState(source("large.pre"))
            .setEncoding(encoding)
            .build();
    try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      service.renderImage(request).getPicture().getContent().writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private InstanceSource source(String name) {
    try {
      return InstanceSource.newBuilder()
          .setContent(UnsafeByteOperations.unsafeWrap(Files.readAllBytes(folder.resolve(name))))
          .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void dcmp2pgm(String name) {
    Programs.Result result =
        Programs.run(
            "dcmp2pgm",
            "-p",
            folder.resolve(name + ".pre"),
            folder.resolve(name + ".dcm"),
            folder.resolve(name + ".pgm"));
    if (result.status() != 0) {
      throw new IllegalStateException("dcmp2pgm failed: " + result.err());
    }
  }

  private int farthest() throws IOException {
    byte[] ours = Files.readAllBytes(folder.resolve("ours.raw"));
    byte[] theirs = Files.readAllBytes(folder.resolve("large.pgm"));
    int header = theirs.length - WIDTH * HEIGHT;
    return IntStream.range(0, WIDTH * HEIGHT)
        .map(i -> Math.abs((ours[i] & 0xFF) - (theirs[header + i] & 0xFF)))
        .max()
        .orElseThrow();
  }

  /** Twelve bits of slow waves and noise, with a rescale, a window and an inversion. */
  private void write(String name, int width, int height) throws IOException {
    Random noise = new Random(1);
    ByteBuffer pixels = ByteBuffer.allocate(2 * width * height).order(ByteOrder.LITTLE_ENDIAN);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        pixels.putShort(
            (short) (2000 + 1500 * Math.sin(x / 200.0) * Math.cos(y / 300.0) + noise.nextInt(64)));
      }
    }
    DataSet image =
        instance("1.2.840.10008.5.1.4.1.1.7", "OT")
            .put("PhotometricInterpretation", "MONOCHROME2")
            .putBytes("PixelData", "OW", pixels.array());
    Map.of(
            "SamplesPerPixel",
            1,
            "Columns",
            width,
            "Rows",
            height,
            "BitsAllocated",
            16,
            "BitsStored",
            12,
            "HighBit",
            11,
            "PixelRepresentation",
            0)
        .forEach((attribute, value) -> image.putNumbers(attribute, value));
    save(name + ".dcm", image);
    save(name + ".pre", state(image, width, height));
  }

  private static DataSet state(DataSet image, int width, int height) {
    DataSet state = instance("1.2.840.10008.5.1.4.1.1.11.1", "PR");
    Map.of(
            "ContentLabel",
            "TRIAL",
            "PresentationCreationDate",
            "20240101",
            "PresentationCreationTime",
            "1200",
            "PresentationLUTShape",
            "INVERSE",
            "RescaleSlope",
            "1",
            "RescaleIntercept",
            "-1024",
            "RescaleType",
            "US")
        .forEach(state::put);
    state.addItem("SoftcopyVOILUTSequence").put("WindowCenter", "1000").put("WindowWidth", "3000");
    state
        .addItem("ReferencedSeriesSequence")
        .put("SeriesInstanceUID", image.text("SeriesInstanceUID"))
        .putItems(
            "ReferencedImageSequence",
            List.of(
                new DataSet()
                    .put("ReferencedSOPInstanceUID", image.text("SOPInstanceUID"))
                    .put("ReferencedSOPClassUID", image.text("SOPClassUID"))));
    state
        .addItem("DisplayedAreaSelectionSequence")
        .put("PresentationSizeMode", "SCALE TO FIT")
        .put("PresentationPixelAspectRatio", "1", "1")
        .putNumbers("DisplayedAreaBottomRightHandCorner", width, height)
        .putNumbers("DisplayedAreaTopLeftHandCorner", 1, 1);
    return state;
  }

  private static DataSet instance(String sopClass, String modality) {
    DataSet instance = new DataSet().put("SOPClassUID", sopClass).put("Modality", modality);
    List.of("SOPInstanceUID", "SeriesInstanceUID")
        .forEach(name -> instance.put(name, DataSet.newUid()));
    return instance
        .put("StudyInstanceUID", "2.25.1")
        .put("PatientName", "Trial")
        .put("InstanceNumber", "1");
  }

  private void save(String name, DataSet instance) throws IOException {
    Files.write(
        folder.resolve(name), new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, instance).toBytes());
  }
}
