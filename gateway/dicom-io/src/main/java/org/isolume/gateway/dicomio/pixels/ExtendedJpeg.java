package org.isolume.gateway.dicomio.pixels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** Sequential DCT JPEG at 12 bits, process 4 (ITU-T T.81 annex F), which the JDK cannot decode. */
final class ExtendedJpeg {
  private static final int QUANTIZATION_TABLES = 0xFFDB;
  private static final int SIDE = 8;
  private static final int BLOCK = SIDE * SIDE;
  private static final int SIXTEEN_ZEROS = 0xF0;

  /** Figure A.6: along the anti-diagonals, in alternating directions. */
  private static final int[] ZIGZAG =
      IntStream.range(0, BLOCK)
          .boxed()
          .sorted(
              Comparator.comparingInt((Integer i) -> i / SIDE + i % SIDE)
                  .thenComparingInt(i -> (i / SIDE + i % SIDE) % 2 == 1 ? i : -i))
          .mapToInt(Integer::intValue)
          .toArray();

  /** The basis of A.3.3, by position and then frequency. */
  private static final double[] COSINES =
      IntStream.range(0, BLOCK)
          .mapToDouble(
              i -> {
                int position = i / SIDE;
                int frequency = i % SIDE;
                return Math.cos((2 * position + 1) * frequency * Math.PI / 16)
                    / (frequency == 0 ? Math.sqrt(8) : 2);
              })
          .toArray();

  /** The DC tables and then the AC tables. */
  private final HuffmanTable[] codes = new HuffmanTable[8];

  private final int[][] quantization = new int[4][];
  private final Set<Integer> decoded = new HashSet<>();
  private final double[] block = new double[BLOCK];
  private final double[] transposed = new double[BLOCK];
  private final ImagePixelModule geometry;
  private final ByteBuffer in;
  private final byte[] frame;
  private JpegFrameHeader header = JpegFrameHeader.NONE;
  private int restartInterval;

  private record Component(int channel, HuffmanTable dc, HuffmanTable ac, int[] quantization) {}

  ExtendedJpeg(ImagePixelModule geometry, ByteBuffer in) {
    this.geometry = geometry;
    this.in = in;
    frame = new byte[geometry.bytes()];
  }

  byte[] decode() throws IOException {
    while (decoded.size() < geometry.channels()) {
      JpegSegment segment = JpegSegment.next(in);
      ByteBuffer body = segment.body();
      switch (segment.marker()) {
        case JpegSegment.BASELINE_FRAME, JpegSegment.EXTENDED_FRAME -> {
          header = JpegFrameHeader.read(body, geometry);
          JpegSegment.supported(
              header.precision() <= geometry.format().bitsAllocated(),
              "more bits than BitsAllocated");
        }
        case JpegSegment.PROGRESSIVE_FRAME ->
            JpegSegment.supported(false, "progressive coding at more than 8 bits");
        case JpegSegment.HUFFMAN_TABLES -> {
          while (body.hasRemaining()) {
            int place = body.get();
            codes[4 * (place >> 4) + (place & 0xF)] = new HuffmanTable(body);
          }
        }
        case QUANTIZATION_TABLES -> {
          while (body.hasRemaining()) {
            int place = body.get();
            int[] table = new int[BLOCK];
            Arrays.setAll(table, i -> place >> 4 == 0 ? body.get() & 0xFF : body.getChar());
            quantization[place & 0xF] = table;
          }
        }
        case JpegSegment.RESTART_INTERVAL -> restartInterval = body.getChar();
        case JpegSegment.SCAN -> scan(body);
        default -> {}
      }
    }
    return frame;
  }

  private void scan(ByteBuffer body) throws IOException {
    Component[] components = new Component[body.get()];
    if (components.length == 0) {
      throw new IOException("A scan of no component");
    }
    for (int c = 0; c < components.length; c++) {
      int channel = header.channel(body.get(), decoded);
      int tables = body.get();
      components[c] =
          new Component(
              channel,
              codes[tables >> 4],
              codes[4 + (tables & 0xF)],
              quantization[header.quantizationTables().get(channel)]);
    }
    JpegBits bits = new JpegBits(in);
    int[] predictions = new int[components.length];
    int across = (geometry.width() + SIDE - 1) / SIDE;
    int units = across * ((geometry.height() + SIDE - 1) / SIDE);
    for (int unit = 0; unit < units; unit++) {
      if (restartInterval > 0 && unit > 0 && unit % restartInterval == 0) {
        bits.restart(unit / restartInterval - 1);
        Arrays.fill(predictions, 0);
      }
      for (int c = 0; c < components.length; c++) {
        predictions[c] += bits.signed(components[c].dc().decode(bits) & 0xF);
        readBlock(bits, components[c], predictions[c]);
        transformRows(block, transposed);
        transformRows(transposed, block);
        store(unit % across * SIDE, unit / across * SIDE, components[c].channel());
      }
    }
  }

  /** F.2.2.2, with the dequantization of A.3.4. */
  private void readBlock(JpegBits bits, Component component, int dc) throws IOException {
    Arrays.fill(block, 0);
    block[0] = (double) dc * component.quantization()[0];
    int k = 1;
    while (k < BLOCK) {
      int symbol = component.ac().decode(bits) & 0xFF;
      if ((symbol & 0xF) == 0 && symbol != SIXTEEN_ZEROS) {
        return;
      }
      k += symbol >> 4;
      block[ZIGZAG[k]] = (double) bits.signed(symbol & 0xF) * component.quantization()[k];
      k++;
    }
  }

  /** The inverse DCT of each row, written as a column. */
  private static void transformRows(double[] from, double[] to) {
    for (int row = 0; row < SIDE; row++) {
      for (int x = 0; x < SIDE; x++) {
        double sum = 0;
        for (int u = 0; u < SIDE; u++) {
          sum += from[row * SIDE + u] * COSINES[x * SIDE + u];
        }
        to[x * SIDE + row] = sum;
      }
    }
  }

  private void store(int left, int top, int channel) {
    int half = 1 << (header.precision() - 1);
    for (int y = 0; y < Math.min(SIDE, geometry.height() - top); y++) {
      for (int x = 0; x < Math.min(SIDE, geometry.width() - left); x++) {
        long level = Math.max(0, Math.min(2 * half - 1, Math.round(block[y * SIDE + x] + half)));
        int pixel = (top + y) * geometry.width() + left + x;
        geometry.put(frame, pixel * geometry.channels() + channel, (int) level);
      }
    }
  }
}
