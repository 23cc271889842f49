package org.isolume.gateway.dicom;

import io.micrometer.core.instrument.Metrics;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicom.queue.Draft;
import org.isolume.gateway.dicom.queue.Forwarder;
import org.isolume.gateway.dicom.queue.QueueStore;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.Transcoder;
import org.isolume.gateway.dicomio.pixels.InstalledCodecs;

/**
 * Sends a converted file when a destination refuses the transfer syntax. The queued one stays as it
 * came.
 */
record ConvertingForwarder(Forwarder destination, QueueStore spool) implements Forwarder {
  @Override
  public String address() {
    return destination.address();
  }

  @Override
  public void deliver(Path file) throws IOException, InterruptedException {
    try {
      destination.deliver(file);
    } catch (OtherSyntax refusal) {
      try (Draft converted = spool.draft();
          var in = new BufferedInputStream(Files.newInputStream(file))) {
        Transcoder.convert(in, refusal.transferSyntax(), converted.stream(), new InstalledCodecs());
        destination.deliver(converted.path());
        Metrics.counter("isolume.dicom.converted").increment();
      } catch (BadInputException e) {
        // The cause may quote an attribute.
        throw new Refused(
            refusal.getMessage() + " It cannot be converted.",
            String.valueOf(e.getMessage()),
            Refused.Kind.PERMANENT);
      }
    }
  }

  @Override
  public String orderKey(Path file) throws IOException {
    return InstanceHeader.read(file).sopInstance();
  }

  @Override
  public void onIdle() {
    destination.onIdle();
  }

  @Override
  public void abort() {
    destination.abort();
  }
}
