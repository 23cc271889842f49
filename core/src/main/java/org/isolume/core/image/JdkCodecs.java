package org.isolume.core.image;

import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageWriter;
import javax.imageio.spi.IIORegistry;
import javax.imageio.spi.ImageReaderSpi;
import javax.imageio.spi.ImageReaderWriterSpi;
import javax.imageio.spi.ImageWriterSpi;

/**
 * The JDK's own image readers and writers. Asking ImageIO by format would also create those of the
 * DICOM toolkit, in no fixed order, and they fail for want of OpenCV.
 */
public final class JdkCodecs {
  private JdkCodecs() {}

  public static ImageReader reader(String format) throws IOException {
    return provider(ImageReaderSpi.class, format).createReaderInstance();
  }

  public static ImageWriter writer(String format) throws IOException {
    return provider(ImageWriterSpi.class, format).createWriterInstance();
  }

  private static <T extends ImageReaderWriterSpi> T provider(Class<T> kind, String format) {
    Iterator<T> all = IIORegistry.getDefaultInstance().getServiceProviders(kind, false);
    while (all.hasNext()) {
      T provider = all.next();
      if (provider.getClass().getModule().equals(ImageIO.class.getModule())
          && Arrays.asList(provider.getFormatNames()).contains(format)) {
        return provider;
      }
    }
    throw new IllegalArgumentException("The JDK has no codec for " + format);
  }
}
