package org.isolume.gateway.dicomio;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * A data set and its transfer syntax. What is cut short, malformed or past a limit is refused with
 * a {@link org.isolume.core.BadInputException} that names the attribute.
 */
public record DicomFile(String transferSyntax, DataSet dataSet) {
  public static final String IMPLICIT_LITTLE_ENDIAN = "1.2.840.10008.1.2";
  public static final String EXPLICIT_LITTLE_ENDIAN = "1.2.840.10008.1.2.1";
  public static final String DEFLATED = "1.2.840.10008.1.2.1.99";
  public static final String EXPLICIT_BIG_ENDIAN = "1.2.840.10008.1.2.2";

  /** Reads a PS3.10 file, or one without its header. The stream stays open. */
  public static DicomFile read(InputStream in, ReadLimits limits) throws IOException {
    return new DataSetReader(in, limits).file();
  }

  /** Reads a file that is in memory. */
  public static DicomFile read(byte[] content, ReadLimits limits) {
    try {
      return read(new ByteArrayInputStream(content), limits);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads attributes with no file header, as DIMSE carries them. The stream stays open. */
  public static DataSet readDataSet(InputStream in, String transferSyntax, ReadLimits limits)
      throws IOException {
    return new DataSetReader(in, limits).dataSet(transferSyntax);
  }

  /** The preamble and file meta information that go before a data set in a PS3.10 file. */
  public static byte[] header(String sopClass, String sopInstance, String transferSyntax) {
    return new InstanceHeader(sopClass, sopInstance, transferSyntax).toBytes();
  }

  /** A PS3.10 file. Deflated and big-endian data sets are written as explicit little endian. */
  public byte[] toBytes() {
    boolean rewritten =
        transferSyntax.equals(DEFLATED) || transferSyntax.equals(EXPLICIT_BIG_ENDIAN);
    return DataSetWriter.file(dataSet, rewritten ? EXPLICIT_LITTLE_ENDIAN : transferSyntax);
  }
}
