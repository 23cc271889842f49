package org.isolume.services.fleet.access;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.SiteRights;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ListAlertRoutesResponse;
import org.isolume.v1.ListRoomsResponse;
import org.isolume.v1.ListSchedulesResponse;
import org.isolume.v1.ListSitesResponse;
import org.isolume.v1.ListTokensResponse;
import org.isolume.v1.PresentationStateRecord;
import org.isolume.v1.UpdateDisplayRequest;
import org.isolume.v1.UpdateWorkstationRequest;
import org.isolume.v1.WorkstationState;

/**
 * Keeps a caller who is limited to some sites from what is in any other.
 *
 * <p>The gateway's table of RPCs decides which calls such a caller may make at all. Of those, every
 * ID in the request must be of one of their sites, or of nothing, which the service then answers.
 * Short lists and look-ups by name are checked here in the reply. A list that has pages must limit
 * its own query with {@link SiteRights}.
 */
public final class SiteGuard implements ServerInterceptor {
  /** Replies whose first field lists things, each with its ID. */
  private static final Set<Descriptor> SHORT_LISTS =
      Set.of(
          ListSitesResponse.getDescriptor(),
          ListRoomsResponse.getDescriptor(),
          ListSchedulesResponse.getDescriptor(),
          ListAlertRoutesResponse.getDescriptor(),
          ListTokensResponse.getDescriptor());

  private final Database database;

  public SiteGuard(Database database) {
    this.database = database;
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    if (!SiteRights.isLimited()) {
      return next.startCall(call, headers);
    }
    CheckedCall<Q, R> checked = new CheckedCall<>(call);
    return new SimpleForwardingServerCallListener<>(next.startCall(checked, headers)) {
      @Override
      public void onMessage(Q request) {
        if (checked.passed(sql -> checkRequest(sql, (Message) request)).isPresent()) {
          super.onMessage(request);
        }
      }

      @Override
      public void onHalfClose() {
        if (!checked.refused) {
          super.onHalfClose();
        }
      }
    };
  }

  private static Message checkRequest(Sql sql, Message request) {
    checkIds(sql, request, true);
    if (leavesEverySite(request)) {
      throw SiteRights.refusal();
    }
    return request;
  }

  /** Inner messages also hold IDs that are in no site, such as a policy's. */
  private static void checkIds(Sql sql, Message message, boolean outermost) {
    message
        .getAllFields()
        .forEach(
            (field, values) -> {
              for (Object value : values instanceof List<?> list ? list : List.of(values)) {
                if (value instanceof Message inner) {
                  checkIds(sql, inner, false);
                } else if (SiteOwners.holdsIds(field) && (outermost || SiteOwners.knows(field))) {
                  SiteOwners.of(sql, field, (String) value).ifPresent(SiteRights::requireSite);
                }
              }
            });
  }

  private static boolean leavesEverySite(Message request) {
    if (request instanceof UpdateDisplayRequest update) {
      return update.getUpdateMask().getPathsList().contains("workstation_id")
          && update.getDisplay().getWorkstationId().isEmpty();
    }
    return request instanceof UpdateWorkstationRequest update
        && update.getUpdateMask().getPathsList().contains("room_id")
        && update.getWorkstation().getRoomId().isEmpty();
  }

  private static Message checkReply(Sql sql, Message reply) {
    if (reply instanceof FleetWorkstation workstation) {
      requireWorkstation(sql, workstation.getId());
    } else if (reply instanceof WorkstationState state) {
      requireWorkstation(sql, state.getWorkstation().getId());
    } else if (reply instanceof PresentationStateRecord record) {
      requireWorkstation(sql, record.getWorkstationId());
    } else if (SHORT_LISTS.contains(reply.getDescriptorForType())) {
      FieldDescriptor items = reply.getDescriptorForType().findFieldByNumber(1);
      FieldDescriptor id = items.getMessageType().findFieldByName("id");
      List<?> own =
          ((List<?>) reply.getField(items))
              .stream()
                  .filter(
                      item ->
                          SiteRights.allows(
                              SiteOwners.of(sql, id, (String) ((Message) item).getField(id))
                                  .orElse("")))
                  .toList();
      return reply.toBuilder().setField(items, own).build();
    }
    return reply;
  }

  private static void requireWorkstation(Sql sql, String id) {
    SiteRights.requireSite(SiteOwners.ofWorkstation(sql, id).orElse(""));
  }

  /** Once a check has failed, the call is closed and nothing more passes either way. */
  private final class CheckedCall<Q, R> extends SimpleForwardingServerCall<Q, R> {
    /** A stream's replies may come from another thread. */
    private final Context context = Context.current();

    private volatile boolean refused;

    CheckedCall(ServerCall<Q, R> call) {
      super(call);
    }

    Optional<Message> passed(Function<Sql, Message> check) {
      if (refused) {
        return Optional.empty();
      }
      Context previous = context.attach();
      try {
        return Optional.of(database.read(check));
      } catch (RuntimeException e) {
        refused = true;
        super.close(Calls.status(e).getStatus(), new Metadata());
        return Optional.empty();
      } finally {
        context.detach(previous);
      }
    }

    @Override
    @SuppressWarnings("unchecked") // A checked reply is of the same type.
    public void sendMessage(R reply) {
      passed(sql -> checkReply(sql, (Message) reply)).ifPresent(own -> super.sendMessage((R) own));
    }

    @Override
    public void close(Status status, Metadata trailers) {
      if (!refused) {
        super.close(status, trailers);
      }
    }
  }
}
