package org.isolume.cli.render;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.isolume.cli.Connection;
import org.isolume.cli.ExitStatus;
import org.isolume.cli.Output;
import org.isolume.cli.ServerOptions;
import org.isolume.cli.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.image.ImageFile;
import org.isolume.rpc.ClutClient;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.PixelFormat;
import org.isolume.v1.ProfilePair;
import org.isolume.v1.RegisterTransformRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume apply}. */
@Command(name = "apply", description = "Transform a PNG, TIFF or JPEG image into a PNG or TIFF.")
public final class ApplyCommand implements Callable<Integer> {
  private static final int STRIP_PIXELS = 1 << 20;

  @Parameters(index = "0", paramLabel = "IN", description = "The image to read.")
  private Path in = Path.of("");

  @Parameters(index = "1", paramLabel = "OUT", description = "The image to write.")
  private Path out = Path.of("");

  @Option(names = "--profile", paramLabel = "LINK", description = "A DeviceLink or .cube file.")
  private @Nullable Path link;

  @Option(
      names = "--from",
      paramLabel = "ICC",
      description = "The image's profile. Default: the embedded one.")
  private @Nullable Path from;

  @Option(names = "--to", paramLabel = "ICC", description = "The profile to convert to.")
  private @Nullable Path to;

  @Option(names = "--bits", paramLabel = "N", description = "8, 10 or 16. Default: as the input.")
  private @Nullable Integer bits;

  @Option(names = "--dither", description = "Dither output of fewer than 16 bits.")
  private boolean dither;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  private @Nullable BufferedImage result;
  private int rowsDone;

  @Override
  public Integer call() throws InterruptedException {
    if ((link == null) == (to == null) || (link != null && from != null)) {
      throw new BadInputException("Give either --profile, or --to with an optional --from.");
    }
    if (bits != null && bits != 8 && bits != 10 && bits != 16) {
      throw new BadInputException("--bits is 8, 10 or 16, not " + bits + ".");
    }
    String format = format(out);
    ImageFile image = ImageFile.read(UserFiles.read(in, 1 << 30), in.toString());
    RegisterTransformRequest source = source(image);
    int width = image.samples().getWidth();
    int height = image.samples().getHeight();
    int rows = Math.max(1, STRIP_PIXELS / width);
    ApplyResponse.Builder summary = ApplyResponse.newBuilder();
    try (Connection connection = server.connect()) {
      new ClutClient(connection.channel(), source)
          .applyTiles(
              IntStream.iterate(0, top -> top < height, top -> top + rows)
                  .mapToObj(top -> strip(image, top, Math.min(rows, height - top)))
                  .iterator(),
              reply -> {
                summary.setFormat(reply.getFormat());
                store(reply, width, height);
              });
    }
    UserFiles.write(out, ImageFile.encode(Objects.requireNonNull(result), format));
    output.print(
        summary,
        () ->
            Text.format(
                "Wrote %s: %d by %d pixels, %d bits.",
                out, width, height, summary.getFormat().getBits()));
    return ExitStatus.OK;
  }

  private RegisterTransformRequest source(ImageFile image) {
    RegisterTransformRequest.Builder source = RegisterTransformRequest.newBuilder();
    ByteString embedded = ByteString.copyFrom(image.profile());
    if (!embedded.isEmpty() && (link != null || from != null)) {
      output
          .err()
          .println(
              "isolume: "
                  + (link != null ? "--profile" : "--from")
                  + " takes the place of the image's embedded profile; --to alone would use it.");
      output.err().flush();
    }
    if (link != null) {
      ByteString content = read(link);
      boolean icc = content.size() >= 40 && content.substring(36, 40).toStringUtf8().equals("acsp");
      return (icc || UserFiles.nameOf(link).matches("(?i).*\\.ic[cm]")
              ? source.setDeviceLink(content)
              : source.setCube(content))
          .build();
    }
    if (from == null && embedded.isEmpty()) {
      throw new BadInputException(in + " has no embedded profile. Name one with --from.");
    }
    return source
        .setPair(
            ProfilePair.newBuilder()
                .setSource(from == null ? embedded : read(from))
                .setDestination(read(Objects.requireNonNull(to))))
        .build();
  }

  /** The format that a file's name asks for. */
  private static String format(Path path) {
    String name = UserFiles.nameOf(path).toLowerCase(Locale.ROOT);
    if (!name.matches(".*\\.(png|tiff?)")) {
      throw new BadInputException(
          "The output's name must end in .png, .tif or .tiff, and " + path + " does not.");
    }
    return name.endsWith(".png") ? "png" : "tiff";
  }

  private static ByteString read(Path profile) {
    return ByteString.copyFrom(UserFiles.read(profile, ImageFile.MAX_PROFILE_BYTES));
  }

  private ApplyRequest strip(ImageFile image, int top, int rows) {
    Raster raster = image.samples();
    int[] samples = raster.getPixels(0, top, raster.getWidth(), rows, (int[]) null);
    int width = image.bits() / 8;
    byte[] pixels = new byte[samples.length * width];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = (byte) (width == 1 ? samples[i] : samples[i / 2] >> (i % 2 * 8));
    }
    return ApplyRequest.newBuilder()
        .setInput(
            PixelFormat.newBuilder().setChannelsValue(raster.getNumBands()).setBits(image.bits()))
        .setOutput(PixelFormat.newBuilder().setBits(bits == null ? 0 : bits))
        .setDither(dither)
        .setWidth(raster.getWidth())
        .setHeight(rows)
        .setTop(top)
        .setPixels(UnsafeByteOperations.unsafeWrap(pixels))
        .build();
  }

  /** Ten-bit levels are stretched over a 16-bit file's range. */
  private void store(ApplyResponse reply, int width, int height) {
    int channels = reply.getFormat().getChannelsValue();
    int depth = reply.getFormat().getBits();
    if (result == null) {
      result = ImageFile.blank(width, height, channels, depth);
    }
    ByteBuffer pixels = reply.getPixels().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    int[] samples = new int[pixels.remaining() / (depth > 8 ? 2 : 1)];
    double stretch = 65_535.0 / ((1 << depth) - 1);
    for (int i = 0; i < samples.length; i++) {
      samples[i] = depth > 8 ? (int) (pixels.getChar() * stretch + 0.5) : pixels.get() & 0xFF;
    }
    int rows = samples.length / channels / width;
    result.getRaster().setPixels(0, rowsDone, width, rows, samples);
    rowsDone += rows;
  }
}
