package org.isolume.cli.render;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.image.ImagePage;
import org.isolume.core.image.PagePump;
import org.isolume.core.image.PieceLayout;
import org.isolume.core.image.PngWriter;
import org.isolume.core.image.TiffCompression;
import org.isolume.core.image.TiffStyle;
import org.isolume.core.image.TiffWriter;
import org.isolume.core.image.UntiledPage;
import org.isolume.v1.ApplyResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume apply}. */
@Command(name = "apply", description = "Transform a PNG, TIFF or JPEG image into a PNG or TIFF.")
public final class ApplyCommand implements Callable<Integer> {
  /** Enough calls at once to hide the network's delay. */
  private static final int FEWEST_REMOTE_THREADS = 6;

  private static final int MOST_THREADS = 16;

  @Parameters(index = "0", paramLabel = "IN", description = "The image to read.")
  private Path in = Path.of("");

  @Parameters(index = "1", paramLabel = "OUT", description = "The image to write.")
  private Path out = Path.of("");

  @Mixin private TransformOptions transforms = new TransformOptions();

  @Option(names = "--bits", paramLabel = "N", description = "8, 10 or 16. Default: as the input.")
  private @Nullable Integer bits;

  @Option(names = "--dither", description = "Dither output of fewer than 16 bits.")
  private boolean dither;

  @Option(
      names = "--compression",
      paramLabel = "KIND",
      description = "Of a TIFF: none, lzw, deflate, packbits or jpeg. Default: as the input.")
  private @Nullable TiffCompression compression;

  @Option(
      names = "--quality",
      paramLabel = "N",
      description = "Of JPEG compression, 1 to 100. Default: 90, or the input's if that is higher.")
  private @Nullable Integer quality;

  @Option(names = "--page", paramLabel = "N", description = "Only this page of a TIFF, from 1.")
  private @Nullable Integer onlyPage;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  private byte[] firstProfile = {};
  private @Nullable PageTransform first;
  private int pagesDone;
  private boolean lossy;

  @Override
  public Integer call() throws InterruptedException {
    boolean png = checkOptions();
    try (InputImage input = new InputImage(in)) {
      List<InputImage.Entry> pages = choose(input.open(), png);
      try (Connection connection = server.connect();
          PendingFile file = new PendingFile(out)) {
        if (png) {
          writePng(pages.get(0).page().get(), connection, file);
        } else {
          TiffWriter writer = new TiffWriter(file.channel(), input.isBigTiff());
          writePages(pages, null, connection, writer);
          writer.finish();
        }
        file.commit();
        transforms.closeStreams();
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + out + ": " + UserFiles.reason(e) + ".", e);
    }
    report(Objects.requireNonNull(first));
    return ExitStatus.OK;
  }

  /** Gives whether the output's name asks for PNG. */
  private boolean checkOptions() {
    transforms.requireOneKind();
    if (bits != null && bits != 8 && bits != 10 && bits != 16) {
      throw new BadInputException("--bits is 8, 10 or 16, not " + bits + ".");
    }
    if (quality != null && (quality < 1 || quality > 100)) {
      throw new BadInputException("--quality is 1 to 100, not " + quality + ".");
    }
    String name = UserFiles.nameOf(out).toLowerCase(Locale.ROOT);
    if (!name.matches(".*\\.(png|tiff?|btf|tf8|svs)")) {
      throw new BadInputException(
          "The output's name must end in .png, .tif or .tiff, and " + out + " does not.");
    }
    boolean png = name.endsWith(".png");
    if (png && (compression != null || quality != null)) {
      throw new BadInputException("--compression and --quality are for a TIFF, not a PNG.");
    }
    return png;
  }

  /** Every page is checked before the long work on the first. */
  private List<InputImage.Entry> choose(List<InputImage.Entry> all, boolean png) {
    if (onlyPage != null && (onlyPage < 1 || onlyPage > all.size())) {
      throw new BadInputException(
          Text.format("%s has no page %d: its last is %d.", in, onlyPage, all.size()));
    }
    if (onlyPage == null && png && all.size() > 1) {
      throw new BadInputException(
          Text.format(
              "%s has %d pages, and a PNG holds one. Write a .tif, or choose one with --page.",
              in, all.size()));
    }
    firstProfile = all.get(0).profile().get();
    List<InputImage.Entry> chosen = onlyPage == null ? all : List.of(all.get(onlyPage - 1));
    if (!png) {
      chosen.forEach(InputImage.Entry::check);
    }
    return chosen;
  }

  private void writePng(ImagePage source, Connection connection, PendingFile file)
      throws IOException, InterruptedException {
    ImagePage page = source.layout().tiled() ? new UntiledPage(source) : source;
    PageTransform transform = transform(page, connection);
    PngWriter writer = new PngWriter(Channels.newOutputStream(file.channel()), transform.output());
    PagePump.run(page, transform.before(writer), threads());
  }

  private void writePages(
      List<InputImage.Entry> entries,
      TiffWriter.@Nullable Sheet above,
      Connection connection,
      TiffWriter writer)
      throws IOException, InterruptedException {
    for (InputImage.Entry entry : entries) {
      ImagePage page = entry.page().get();
      PageTransform transform = transform(page, connection);
      TiffStyle style = new TiffStyle(page, transform.output(), compression, quality);
      lossy |= style.compression() == TiffCompression.JPEG;
      TiffWriter.Sheet sheet = writer.add(style, above);
      PagePump.run(page, transform.before(sheet), threads());
      writePages(entry.below(), sheet, connection, writer);
    }
  }

  private PageTransform transform(ImagePage page, Connection connection) {
    PageTransform made =
        new PageTransform(
            transforms.client(connection.channel(), page.profile(), firstProfile, in),
            page.layout(),
            bits == null ? 0 : bits,
            dither);
    first = first == null ? made : first;
    pagesDone++;
    return made;
  }

  private int threads() {
    int local = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors() + 1);
    return server.namesServer() ? Math.max(local, FEWEST_REMOTE_THREADS) : local;
  }

  private void report(PageTransform transform) {
    transforms.notes().forEach(note -> output.err().println("isolume: " + note));
    if (transform.losesColor()) {
      output
          .err()
          .println(
              "isolume: The result is gray, because the profile is monochrome. To keep the colours, use a profile that was built from colour readings.");
    }
    output.err().flush();
    PieceLayout layout = transform.output();
    output.print(
        ApplyResponse.newBuilder().setFormat(transform.format()),
        () ->
            Text.format(
                "Wrote %s: %d by %d pixels, %d bits%s.%s",
                out,
                layout.width(),
                layout.height(),
                transform.format().getBits(),
                pagesDone > 1 ? ", the first of " + pagesDone + " images" : "",
                lossy ? " JPEG compression loses detail; --compression deflate loses none." : ""));
  }
}
