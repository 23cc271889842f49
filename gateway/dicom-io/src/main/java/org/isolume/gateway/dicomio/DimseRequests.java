package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.aoju.bus.image.Dimse;
import org.aoju.bus.image.Tag;
import org.aoju.bus.image.galaxy.data.Attributes;
import org.aoju.bus.image.galaxy.data.VR;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.Commands;
import org.aoju.bus.image.metric.DimseRQHandler;
import org.aoju.bus.image.metric.PDVInputStream;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.isolume.gateway.dicomio.DimseServices.Call;
import org.jspecify.annotations.Nullable;

/**
 * The handler of C-ECHO, C-STORE, C-FIND, C-MOVE, N-GET and storage commitment requests (PS3.7 9.1,
 * 10.1).
 */
final class DimseRequests implements DimseRQHandler {
  private static final int COMMENT_LENGTH = 64;

  private final DimseServices services;
  private final AtomicInteger underWay = new AtomicInteger();

  DimseRequests(DimseServices services) {
    this.services = services;
  }

  boolean idle() {
    return underWay.get() == 0;
  }

  @Override
  public void onDimse(
      Association association,
      Presentation context,
      Dimse operation,
      Attributes request,
      @Nullable PDVInputStream data)
      throws IOException {
    underWay.incrementAndGet();
    try {
      Call call = DimseNegotiation.call(association);
      String sopClass =
          association
              .getAAssociateRQ()
              .getPresentationContext(context.getPCID())
              .getAbstractSyntax();
      if ((operation == Dimse.C_FIND_RQ && SopClasses.isFind(sopClass))
          || (operation == Dimse.C_MOVE_RQ && SopClasses.isMove(sopClass))) {
        new RelayedQuery(association, context, sopClass, request).start(services, data);
        return;
      }
      Attributes response = Commands.mkRSP(request, 0, operation);
      Attributes body = null;
      if (operation == Dimse.C_STORE_RQ && SopClasses.isStorage(sopClass)) {
        set(response, store(call, sopClass, context.getTransferSyntax(), request, data));
      } else if (operation == Dimse.N_GET_RQ && sopClass.equals(SopClasses.DISPLAY_SYSTEM)) {
        body = get(call, request, response);
      } else if (operation == Dimse.N_ACTION_RQ && sopClass.equals(SopClasses.STORAGE_COMMITMENT)) {
        set(
            response,
            CommitmentMessages.take(
                context, data, asked -> services.requestCommitment(call, asked)));
      } else if (operation == Dimse.N_EVENT_REPORT_RQ
          && sopClass.equals(SopClasses.STORAGE_COMMITMENT)) {
        set(response, CommitmentMessages.take(context, data, services::reportCommitment));
      } else if (operation != Dimse.C_ECHO_RQ) {
        set(response, new DimseStatus(DimseStatus.UNRECOGNIZED_OPERATION, ""));
      }
      if (data != null) {
        data.skipAll();
      }
      association.writeDimseRSP(context, response, body);
      DimseNode.acknowledgeQuickly(association.getSocket());
    } finally {
      underWay.decrementAndGet();
    }
  }

  @Override
  public void onClose(Association association) {}

  private DimseStatus store(
      Call call, String sopClass, String syntax, Attributes request, @Nullable InputStream data)
      throws IOException {
    String instance = request.getString(Tag.AffectedSOPInstanceUID, "");
    if (data == null
        || !InstanceHeader.isUid(instance)
        || !sopClass.equals(request.getString(Tag.AffectedSOPClassUID))) {
      return new DimseStatus(
          DimseStatus.CANNOT_UNDERSTAND, "The request lacks a data set, its UID or its class.");
    }
    boolean retrieved = request.containsValue(Tag.MoveOriginatorApplicationEntityTitle);
    return services.store(call, new InstanceHeader(sopClass, instance, syntax), retrieved, data);
  }

  private @Nullable Attributes get(Call call, Attributes request, Attributes response)
      throws IOException {
    String instance = request.getString(Tag.RequestedSOPInstanceUID, "");
    if (!instance.equals(SopClasses.DISPLAY_SYSTEM_INSTANCE)) {
      set(
          response,
          new DimseStatus(
              DimseStatus.NO_SUCH_INSTANCE, "Ask for " + SopClasses.DISPLAY_SYSTEM_INSTANCE));
      return null;
    }
    response.setString(Tag.AffectedSOPClassUID, VR.UI, SopClasses.DISPLAY_SYSTEM);
    response.setString(Tag.AffectedSOPInstanceUID, VR.UI, instance);
    DimseServices.Attributes answer = services.displaySystem(call);
    set(response, answer.status());
    DataSet all = answer.dataSet();
    if (all == null) {
      return null;
    }
    int[] wanted = request.getInts(Tag.AttributeIdentifierList);
    if (wanted == null || wanted.length == 0) {
      return DimseNode.attributes(all);
    }
    List<String> held = all.names();
    int[] unknown =
        Arrays.stream(wanted).filter(tag -> !held.contains(Dictionary.name(tag))).toArray();
    if (unknown.length > 0) {
      set(response, new DimseStatus(DimseStatus.ATTRIBUTE_LIST_ERROR, ""));
      response.setInt(Tag.AttributeIdentifierList, VR.AT, unknown);
    }
    return DimseNode.attributes(all.select(wanted));
  }

  static void set(Attributes response, DimseStatus status) {
    response.setInt(Tag.Status, VR.US, status.code());
    String comment = status.comment();
    if (!comment.isEmpty()) {
      response.setString(
          Tag.ErrorComment,
          VR.LO,
          comment.substring(0, Math.min(comment.length(), COMMENT_LENGTH)));
    }
  }
}
