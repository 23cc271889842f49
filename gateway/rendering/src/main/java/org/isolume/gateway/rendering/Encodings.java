package org.isolume.gateway.rendering;

import com.google.protobuf.UnsafeByteOperations;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.isolume.core.image.JdkCodecs;
import org.isolume.core.render.Picture;
import org.isolume.core.render.Png;
import org.isolume.v1.OutputFile;
import org.isolume.v1.RenderImageRequest;

/** Writes a finished picture in the form that was asked for. */
final class Encodings {
  static final String JPEG = "image/jpeg";

  private static final int USUAL_QUALITY = 90;

  private Encodings() {}

  static OutputFile encode(
      OutputStage.Finished finished, RenderImageRequest request, int bits, RenderLog renderLog) {
    Picture picture = finished.picture();
    return switch (request.getEncoding()) {
      case RENDERED_ENCODING_RAW ->
          file("rendered.raw", "application/octet-stream", picture.toBytes(bits));
      case RENDERED_ENCODING_JPEG -> {
        renderLog.note("JPEG is lossy, and changes the values.");
        yield file(
            "rendered.jpg",
            JPEG,
            jpeg(picture, request.getQuality() == 0 ? USUAL_QUALITY : request.getQuality()));
      }
      default ->
          file(
              "rendered.png",
              Png.MEDIA_TYPE,
              Png.encode(picture, bits, finished.values().equals(OutputStage.Finished.SRGB)));
    };
  }

  static OutputFile file(String name, String mediaType, byte[] content) {
    return OutputFile.newBuilder()
        .setName(name)
        .setMediaType(mediaType)
        .setContent(UnsafeByteOperations.unsafeWrap(content))
        .build();
  }

  private static byte[] jpeg(Picture picture, int quality) {
    BufferedImage image =
        new BufferedImage(
            picture.width(),
            picture.height(),
            picture.channels() == 1 ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_3BYTE_BGR);
    image.getRaster().setDataElements(0, 0, picture.width(), picture.height(), picture.toBytes(8));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      ImageWriter writer = JdkCodecs.writer("jpeg");
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      settings.setCompressionQuality(quality / 100f);
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), settings);
      writer.dispose();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }
}
