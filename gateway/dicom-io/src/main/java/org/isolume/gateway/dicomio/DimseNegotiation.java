package org.isolume.gateway.dicomio;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Predicate;
import org.aoju.bus.image.metric.Association;
import org.aoju.bus.image.metric.AssociationHandler;
import org.aoju.bus.image.metric.internal.pdu.AAssociateAC;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRJ;
import org.aoju.bus.image.metric.internal.pdu.AAssociateRQ;
import org.aoju.bus.image.metric.internal.pdu.Presentation;
import org.aoju.bus.image.metric.internal.pdu.RoleSelection;
import org.isolume.gateway.dicomio.DimseServices.Admission;
import org.isolume.gateway.dicomio.DimseServices.Call;

/** The handler of association requests (PS3.8 7.1). */
final class DimseNegotiation extends AssociationHandler {
  static final int MAX_ASSOCIATIONS = 128;

  private static final String APPLICATION_CONTEXT = "1.2.840.10008.3.1.1.1";

  private static final CharMatcher UNPRINTABLE = CharMatcher.inRange(' ', '~').negate();

  private final DimseServices services;

  DimseNegotiation(DimseServices services) {
    this.services = services;
  }

  static Call call(Association association) {
    return new Call(
        printable(association.getCallingAET()),
        printable(association.getCalledAET()),
        association.getSocket().getInetAddress());
  }

  @Override
  protected AAssociateAC negotiate(Association association, AAssociateRQ request)
      throws IOException {
    if (!APPLICATION_CONTEXT.equals(request.getApplicationContext())) {
      throw forGood(AAssociateRJ.REASON_APP_CTX_NAME_NOT_SUPPORTED);
    }
    if (association.getDevice().getNumberOfOpenAssociations() > MAX_ASSOCIATIONS) {
      throw forNow(AAssociateRJ.REASON_LOCAL_LIMIT_EXCEEDED);
    }
    Admission admission = services.admit(call(association));
    boolean storage =
        switch (admission) {
          case EVERYTHING -> true;
          case DISPLAY_SYSTEM -> false;
          case UNKNOWN_CALLER -> throw forGood(AAssociateRJ.REASON_CALLING_AET_NOT_RECOGNIZED);
          case UNKNOWN_CALLED -> throw forGood(AAssociateRJ.REASON_CALLED_AET_NOT_RECOGNIZED);
          case TRY_LATER -> throw forNow(AAssociateRJ.REASON_TEMPORARY_CONGESTION);
        };
    AAssociateAC answer = new AAssociateAC();
    answer.setCalledAET(request.getCalledAET());
    answer.setCallingAET(request.getCallingAET());
    DimseNode.introduce(answer);
    for (Presentation offer : request.getPresentationContexts()) {
      answer.addPresentationContext(choose(offer, storage));
    }
    // A PACS that calls to report on a commitment asks to be the provider (PS3.4 J.3.3.1.2).
    RoleSelection roles = request.getRoleSelectionFor(SopClasses.STORAGE_COMMITMENT);
    if (roles != null) {
      answer.addRoleSelection(roles);
    }
    return answer;
  }

  private Presentation choose(Presentation offer, boolean storage) {
    String sopClass = String.valueOf(offer.getAbstractSyntax());
    Predicate<String> usable;
    boolean query =
        storage
            && services.relaysQueries()
            && (SopClasses.isFind(sopClass) || SopClasses.isMove(sopClass));
    boolean commitment =
        storage && services.relaysCommitment() && sopClass.equals(SopClasses.STORAGE_COMMITMENT);
    if (query
        || commitment
        || sopClass.equals(SopClasses.VERIFICATION)
        || sopClass.equals(SopClasses.DISPLAY_SYSTEM)) {
      usable =
          syntax ->
              syntax.equals(DicomFile.IMPLICIT_LITTLE_ENDIAN)
                  || syntax.equals(DicomFile.EXPLICIT_LITTLE_ENDIAN);
    } else if (storage && SopClasses.isStorage(sopClass)) {
      usable =
          syntax ->
              InstanceHeader.isUid(syntax)
                  && services.accepts(syntax)
                  && (SopClasses.isReadable(syntax) || !SopClasses.isPresentationState(sopClass));
    } else {
      return refused(offer, Presentation.ABSTRACT_SYNTAX_NOT_SUPPORTED);
    }
    Optional<String> first =
        Arrays.stream(offer.getTransferSyntaxes()).filter(usable).min(bestFirst());
    return first
        .map(syntax -> new Presentation(offer.getPCID(), Presentation.ACCEPTANCE, syntax))
        .orElseGet(() -> refused(offer, Presentation.TRANSFER_SYNTAX_NOT_SUPPORTED));
  }

  /** Standard, then lossless, then what every PACS can be given. The caller's order breaks ties. */
  private Comparator<String> bestFirst() {
    return Comparator.comparing((String syntax) -> !SopClasses.isReadable(syntax))
        .thenComparing(syntax -> !SopClasses.isLossless(syntax))
        .thenComparing(syntax -> !services.canConvert(syntax));
  }

  private static Presentation refused(Presentation offer, int reason) {
    return new Presentation(offer.getPCID(), reason, DicomFile.IMPLICIT_LITTLE_ENDIAN);
  }

  private static AAssociateRJ forGood(int reason) {
    return new AAssociateRJ(
        AAssociateRJ.RESULT_REJECTED_PERMANENT, AAssociateRJ.SOURCE_SERVICE_USER, reason);
  }

  private static AAssociateRJ forNow(int reason) {
    return new AAssociateRJ(
        AAssociateRJ.RESULT_REJECTED_TRANSIENT, AAssociateRJ.SOURCE_SERVICE_PROVIDER_PRES, reason);
  }

  private static String printable(String title) {
    return UNPRINTABLE.replaceFrom(title, '?');
  }
}
