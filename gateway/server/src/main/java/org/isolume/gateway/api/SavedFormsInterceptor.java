package org.isolume.gateway.api;

import com.google.common.base.Suppliers;
import com.google.protobuf.Message;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.isolume.rpc.internal.SavedFormInputs;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.ListFormsRequest;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SavedForm;
import org.isolume.v1.SheetsGrpc;
import org.isolume.v1.SurveyGrpc;
import org.jspecify.annotations.Nullable;

/**
 * Sends central QA's saved forms with each file that goes to Compliance or Survey, so that gRPC,
 * REST and the dashboard all recognize them. While the fleet is down it sends those that it fetched
 * last. If it never has, the call fails, since a guess might read the sheet otherwise.
 */
final class SavedFormsInterceptor implements ClientInterceptor {
  private static final Set<String> SERVICES =
      Set.of(ComplianceGrpc.SERVICE_NAME, SurveyGrpc.SERVICE_NAME);
  private static final Duration DEADLINE = Duration.ofSeconds(30);

  private volatile @Nullable List<SavedForm> lastFetched;

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    ClientCall<Q, R> call = next.newCall(method, options);
    if (!SERVICES.contains(String.valueOf(method.getServiceName()))) {
      return call;
    }
    return new SimpleForwardingClientCall<>(call) {
      @Override
      @SuppressWarnings("unchecked") // The completed request is of the same type.
      public void sendMessage(Q request) {
        super.sendMessage((Q) withForms((Message) request, Suppliers.memoize(() -> saved(next))));
      }
    };
  }

  private List<SavedForm> saved(Channel services) {
    try {
      List<SavedForm> forms =
          SheetsGrpc.newBlockingStub(services)
              .withDeadlineAfter(DEADLINE)
              .listForms(ListFormsRequest.getDefaultInstance())
              .getFormsList();
      lastFetched = forms;
      return forms;
    } catch (StatusRuntimeException e) {
      List<SavedForm> known = lastFetched;
      if (known == null || e.getStatus().getCode() != Status.Code.UNAVAILABLE) {
        throw e;
      }
      return known;
    }
  }

  private static Message withForms(Message request, Supplier<List<SavedForm>> saved) {
    Message.Builder whole = request.toBuilder();
    request
        .getAllFields()
        .forEach(
            (field, value) -> {
              if (value instanceof ReadingsInput input) {
                whole.setField(field, SavedFormInputs.with(input, saved));
              } else if (value instanceof List<?> values) {
                for (int i = 0; i < values.size(); i++) {
                  if (values.get(i) instanceof ReadingsInput input) {
                    whole.setRepeatedField(field, i, SavedFormInputs.with(input, saved));
                  }
                }
              }
            });
    return whole.build();
  }
}
