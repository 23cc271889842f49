package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import org.aoju.bus.image.Dimse;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Commands;
import org.aoju.bus.image.metric.DimseRQHandler;
import org.aoju.bus.image.metric.PDVInputStream;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.isolume.core.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the data sets of storage commitment (PS3.4 J.3). As a handler, it takes a report that a
 * peer sends on the association on which this node asked.
 */
record CommitmentMessages(Function<DataSet, DimseStatus> onReport) implements DimseRQHandler {
  /** Enough for some 50,000 instances. */
  private static final ReadLimits LIMITS = new ReadLimits(24 << 20, 8, ReadLimits.Bulk.KEEP);

  /** Passes a message's data set on, and returns the status to answer with. */
  static DimseStatus take(
      Presentation context, @Nullable InputStream data, Function<DataSet, DimseStatus> taker)
      throws IOException {
    if (data == null) {
      return new DimseStatus(DimseStatus.INVALID_ARGUMENT, "The data set is missing.");
    }
    try {
      return taker.apply(DicomFile.readDataSet(data, context.getTransferSyntax(), LIMITS));
    } catch (BadInputException e) {
      return new DimseStatus(
          DimseStatus.INVALID_ARGUMENT, "The data set is malformed, or lists too many instances.");
    }
  }

  @Override
  public void onDimse(
      Association association,
      Presentation context,
      Dimse operation,
      Attributes request,
      @Nullable PDVInputStream data)
      throws IOException {
    Attributes response = Commands.mkRSP(request, 0, operation);
    DimseRequests.set(
        response,
        operation == Dimse.N_EVENT_REPORT_RQ
            ? take(context, data, onReport)
            : new DimseStatus(DimseStatus.UNRECOGNIZED_OPERATION, ""));
    if (data != null) {
      data.skipAll();
    }
    association.writeDimseRSP(context, response, null);
  }

  @Override
  public void onClose(Association association) {}
}
