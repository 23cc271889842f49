package org.isolume.cli.render;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.image.ImageFile;
import org.isolume.core.image.ImagePage;
import org.isolume.core.image.RasterPage;
import org.isolume.core.image.TiffDirectory;
import org.isolume.core.image.TiffFile;
import org.isolume.gateway.dicomio.pixels.Jpeg2000;
import org.jspecify.annotations.Nullable;

/** The pages of the file that {@code apply} reads. TIFF is streamed, and the rest decoded whole. */
final class InputImage implements Closeable {
  private static final int MAX_WHOLE_BYTES = 1 << 30;

  /** A page, which is opened when its turn comes, and the images that the file keeps below it. */
  record Entry(Supplier<ImagePage> page, Supplier<byte[]> profile, List<Entry> below) {
    /** Refuses what cannot be read. */
    void check() {
      Objects.requireNonNull(page.get());
      below.forEach(Entry::check);
    }
  }

  private final Path path;
  private @Nullable TiffFile tiff;
  private @Nullable Path spooled;

  InputImage(Path path) {
    this.path = path;
  }

  List<Entry> open() {
    try {
      if (Files.isRegularFile(path) && !path.toString().equals("-") && startsAsTiff()) {
        return openTiff(path);
      }
      byte[] content = UserFiles.read(path, MAX_WHOLE_BYTES);
      if (!TiffFile.isTiff(content)) {
        return whole(content);
      }
      Path copy = Files.createTempFile("isolume", ".tif");
      spooled = copy;
      copy.toFile().deleteOnExit();
      return openTiff(Files.write(copy, content));
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + path + ": " + UserFiles.reason(e) + ".", e);
    }
  }

  boolean isBigTiff() {
    return tiff != null && tiff.isBig();
  }

  @Override
  public void close() throws IOException {
    if (tiff != null) {
      tiff.close();
    }
    if (spooled != null) {
      Files.delete(spooled);
    }
  }

  private boolean startsAsTiff() throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return TiffFile.isTiff(in.readNBytes(4));
    }
  }

  private List<Entry> openTiff(Path file) throws IOException {
    tiff = new TiffFile(file, path.toString());
    List<TiffDirectory> pages = tiff.directories();
    return pages.size() == 1 && !isBigTiff() && pages.get(0).isIndexed()
        ? whole(UserFiles.read(file, MAX_WHOLE_BYTES))
        : entries(pages);
  }

  private List<Entry> whole(byte[] content) {
    ImagePage page = new RasterPage(ImageFile.read(content, path.toString()));
    return List.of(new Entry(() -> page, page::profile, List.of()));
  }

  private static List<Entry> entries(List<TiffDirectory> directories) {
    return directories.stream()
        .map(
            each ->
                new Entry(
                    () -> each.page(Jpeg2000::decodeTile), each::profile, entries(each.below())))
        .toList();
  }
}
