package org.isolume.benchmarks.dicom;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.InstanceHeader;

/** Images of noise, each with a UID of its own. */
final class SampleInstances {
  private static final String MULTI_FRAME_WORD_CAPTURE = "1.2.840.10008.5.1.4.1.1.7.3";
  private static final int SIDE = 512;
  private static final int FRAME_BYTES = 2 * SIDE * SIDE;

  private SampleInstances() {}

  /** A series in a new folder. Each file is named for its UID, and each frame takes 512 KiB. */
  static Path write(Path folder, int count, int frames) throws IOException {
    Files.createDirectories(folder);
    DataSet image =
        new DataSet()
            .put("SOPClassUID", MULTI_FRAME_WORD_CAPTURE)
            .put("PatientName", "Phantom")
            .put("PatientID", "PHANTOM")
            .put("StudyInstanceUID", DataSet.newUid())
            .put("SeriesInstanceUID", DataSet.newUid())
            .put("PhotometricInterpretation", "MONOCHROME2")
            .putNumbers("SamplesPerPixel", 1)
            .putNumbers("NumberOfFrames", frames)
            .putNumbers("Rows", SIDE)
            .putNumbers("Columns", SIDE)
            .putNumbers("BitsAllocated", 16)
            .putNumbers("BitsStored", 16)
            .putNumbers("HighBit", 15)
            .putNumbers("PixelRepresentation", 0);
    ByteBuffer pixelHeader = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);
    pixelHeader.putInt(0x00107FE0).put((byte) 'O').put((byte) 'W').putShort((short) 0);
    pixelHeader.putInt((int) ((long) frames * FRAME_BYTES));
    SplittableRandom random = new SplittableRandom();
    byte[] frame = new byte[FRAME_BYTES];
    for (int i = 0; i < count; i++) {
      String uid = DataSet.newUid();
      try (OutputStream out = Files.newOutputStream(folder.resolve(uid))) {
        out.write(
            new DicomFile(DicomFile.EXPLICIT_LITTLE_ENDIAN, image.put("SOPInstanceUID", uid))
                .toBytes());
        out.write(pixelHeader.array());
        for (int written = 0; written < frames; written++) {
          random.nextBytes(frame);
          out.write(frame);
        }
      }
    }
    return folder;
  }

  /** Whether storescp has written the same data set, byte for byte, to its folder. */
  static boolean arrived(Path sent, Path archive) throws IOException {
    Path stored = archive.resolve("SCw." + sent.getFileName());
    if (!Files.exists(stored)) {
      return false;
    }
    try (var ours = new BufferedInputStream(Files.newInputStream(sent));
        var theirs = new BufferedInputStream(Files.newInputStream(stored))) {
      boolean same = InstanceHeader.read(ours).equals(InstanceHeader.read(theirs));
      byte[] chunk;
      do {
        chunk = ours.readNBytes(FRAME_BYTES);
        same &= Arrays.equals(chunk, theirs.readNBytes(FRAME_BYTES));
      } while (same && chunk.length > 0);
      return same;
    }
  }
}
