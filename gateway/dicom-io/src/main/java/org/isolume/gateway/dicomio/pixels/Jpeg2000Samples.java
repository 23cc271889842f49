package org.isolume.gateway.dicomio.pixels;

import com.github.jaiimageio.jpeg2000.impl.J2KImageReadParamJava;
import java.awt.Point;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import jj2000.j2k.codestream.HeaderInfo;
import jj2000.j2k.codestream.reader.BitstreamReaderAgent;
import jj2000.j2k.codestream.reader.HeaderDecoder;
import jj2000.j2k.decoder.DecoderSpecs;
import jj2000.j2k.image.BlkImgDataSrc;
import jj2000.j2k.image.DataBlkInt;
import jj2000.j2k.image.ImgDataConverter;
import jj2000.j2k.image.invcomptransf.InvCompTransf;
import jj2000.j2k.io.RandomAccessIO;
import jj2000.j2k.roi.ROIDeScaler;
import jj2000.j2k.util.FacilityManager;
import jj2000.j2k.util.ISRandomAccessIO;
import jj2000.j2k.util.MsgLogger;
import jj2000.j2k.wavelet.synthesis.InverseWT;

/**
 * Runs a codestream through the stages of the JJ2000 decoder. The library's ImageIO reader cannot
 * read subsampled components, which Aperio's YCbCr tiles have. Here each of their samples is
 * repeated over the pixels that it covers, as in OpenSlide.
 */
final class Jpeg2000Samples {
  static {
    FacilityManager.registerMsgLogger(null, new DamageListener());
  }

  private final ImagePixelModule geometry;
  private final HeaderDecoder header;
  private final BlkImgDataSrc source;

  /** Reads the headers of a codestream that {@link Jpeg2000Header} has checked. */
  Jpeg2000Samples(byte[] stream, ImagePixelModule geometry) throws IOException {
    this.geometry = geometry;
    RandomAccessIO in =
        new ISRandomAccessIO(new ByteArrayInputStream(stream), stream.length, 1, stream.length + 1);
    J2KImageReadParamJava settings = new J2KImageReadParamJava();
    HeaderInfo info = new HeaderInfo();
    header = new HeaderDecoder(in, settings, info);
    DecoderSpecs specs = header.getDecoderSpecs();
    int[] depths =
        IntStream.range(0, geometry.channels()).map(header::getOriginalBitDepth).toArray();
    BitstreamReaderAgent packets =
        BitstreamReaderAgent.createInstance(in, header, settings, specs, false, info);
    ROIDeScaler coefficients =
        header.createROIDeScaler(header.createEntropyDecoder(packets, settings), settings, specs);
    InverseWT wavelet =
        InverseWT.createInstance(header.createDequantizer(coefficients, depths, specs), specs);
    wavelet.setImgResLevel(packets.getImgRes());
    source = new InvCompTransf(new ImgDataConverter(wavelet, 0), specs, depths);
  }

  /** The samples, interleaved and little-endian. */
  byte[] decode() {
    byte[] frame = new byte[geometry.bytes()];
    DataBlkInt[] rows = new DataBlkInt[geometry.channels()];
    Arrays.setAll(rows, channel -> new DataBlkInt());
    Point tiles = source.getNumTiles(null);
    for (int tile = 0; tile < tiles.x * tiles.y; tile++) {
      source.setTile(tile % tiles.x, tile / tiles.x);
      // The colour transform needs a row of each component in turn.
      for (int y = 0; y < source.getTileHeight(); y++) {
        for (int channel = 0; channel < rows.length; channel++) {
          if (y < source.getTileCompHeight(tile, channel)) {
            DataBlkInt row = rows[channel];
            row.ulx = 0;
            row.uly = y;
            row.w = source.getTileCompWidth(tile, channel);
            row.h = 1;
            rows[channel] = (DataBlkInt) source.getInternCompData(row, channel);
            store(rows[channel], channel, source.getCompULY(channel) + y, frame);
          }
        }
      }
    }
    return frame;
  }

  /** Undoes the level shift of a component's row (T.800 G.1.2), and puts it in the frame. */
  private void store(DataBlkInt row, int channel, int componentY, byte[] frame) {
    int half = 1 << (header.getOriginalBitDepth(channel) - 1);
    int shift = header.isOriginalSigned(channel) ? 0 : half;
    int across = header.getCompSubsX(channel);
    int down = header.getCompSubsY(channel);
    int left = source.getCompULX(channel) * across - header.getImgULX();
    int top = componentY * down - header.getImgULY();
    int width = geometry.width();
    // An image may begin between two samples, and the first then covers the gap too.
    int firstX = left < across ? 0 : left;
    for (int y = top < down ? 0 : top; y < Math.min(geometry.height(), top + down); y++) {
      for (int i = 0, x = firstX; i < row.w; i++) {
        int value = Math.max(-half, Math.min(half - 1, row.data[row.offset + i])) + shift;
        for (int end = Math.min(width, left + (i + 1) * across); x < end; x++) {
          geometry.put(frame, (y * width + x) * geometry.channels() + channel, value);
        }
      }
    }
  }

  /** Keeps the library's remarks off standard output, and stops it from concealing damage. */
  private static final class DamageListener implements MsgLogger {
    @Override
    public void printmsg(int severity, String message) {
      if (message.contains("Concealing")) {
        throw new IllegalStateException(message);
      }
    }

    @Override
    public void println(String text, int firstIndent, int indent) {}

    @Override
    public void flush() {}
  }
}
