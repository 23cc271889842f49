package org.isolume.gateway.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseServer;
import org.isolume.gateway.dicomio.DimseServices;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Deliveries to a PACS that answers as it is told to, and does not know the caller STRANGER. */
class CStoreForwarderTest {
  @TempDir Path folder;
  private volatile DimseStatus answer = DimseStatus.SUCCESS;
  private final DimseServer pacs = new DimseServer("127.0.0.1", 0, null, new StubPacs());
  private final CStoreForwarder forwarder =
      new CStoreForwarder("ISOLUME", new DimsePeer("PACS", "127.0.0.1", pacs.port()), null, true);

  @AfterEach
  void stop() {
    forwarder.onIdle();
    pacs.close();
  }

  @Test
  void alreadyStoredIsDeliveredAndALackOfRoomPasses() throws IOException {
    Path file = instanceFrom("CT1");
    answer = new DimseStatus(0x0111, "");
    forwarder.deliver(file);
    answer = new DimseStatus(0xA700, "Disk full");
    assertThatThrownBy(() -> forwarder.deliver(file))
        .isInstanceOfSatisfying(
            Forwarder.Refused.class,
            refusal -> {
              assertThat(refusal.kind()).isEqualTo(Forwarder.Refused.Kind.PASSING);
              assertThat(refusal.withTheirWords()).contains("A700", "Disk full");
            });
  }

  @Test
  void aSenderThatThePacsRejectsIsNoOutage() throws IOException {
    assertThatThrownBy(() -> forwarder.deliver(instanceFrom("STRANGER")))
        .isInstanceOf(Forwarder.Refused.class)
        .hasMessageContaining("does not take the caller STRANGER");
    forwarder.deliver(instanceFrom("CT1"));
  }

  private Path instanceFrom(String sender) throws IOException {
    var header =
        new InstanceHeader(
            "1.2.840.10008.5.1.4.1.1.7", "1.2.3", DicomFile.EXPLICIT_LITTLE_ENDIAN, sender);
    return Files.write(
        folder.resolve(sender),
        Bytes.concat(
            header.toBytes(),
            new DataSet().put("SOPInstanceUID", "1.2.3").encode(header.transferSyntax())));
  }

  private final class StubPacs implements DimseServices {
    @Override
    public Admission admit(Call call) {
      return call.callingAeTitle().equals("STRANGER")
          ? Admission.UNKNOWN_CALLER
          : Admission.EVERYTHING;
    }

    @Override
    public DimseStatus store(
        Call call, InstanceHeader header, boolean retrieved, InputStream dataSet) {
      return answer;
    }

    @Override
    public boolean accepts(String transferSyntax) {
      return true;
    }

    @Override
    public boolean canConvert(String transferSyntax) {
      return true;
    }

    @Override
    public boolean relaysQueries() {
      return false;
    }

    @Override
    public boolean relaysCommitment() {
      return false;
    }

    @Override
    public QueryRoute route(Query query) {
      throw new UnsupportedOperationException();
    }

    @Override
    public DimseStatus requestCommitment(Call call, DataSet request) {
      throw new UnsupportedOperationException();
    }

    @Override
    public DimseStatus reportCommitment(DataSet report) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Attributes displaySystem(Call call) {
      throw new UnsupportedOperationException();
    }
  }
}
