package org.isolume.gateway.http;

import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.util.Objects;
import org.isolume.core.BadInputException;
import org.slf4j.LoggerFactory;

/** Ends a request with a status and a message for the user. */
public final class HttpProblem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  public HttpProblem(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  /** Bad input is 400, a gRPC status its counterpart, and anything else a logged 500. */
  public static HttpProblem of(Throwable thrown) {
    if (thrown instanceof HttpProblem problem) {
      return problem;
    }
    if (thrown instanceof BadInputException) {
      return new HttpProblem(400, String.valueOf(thrown.getMessage()));
    }
    if (thrown instanceof StatusRuntimeException || thrown instanceof StatusException) {
      return of(Status.fromThrowable(thrown));
    }
    LoggerFactory.getLogger(HttpProblem.class).error("A request failed", thrown);
    return new HttpProblem(500, "A fault in Isolume (" + thrown.getClass().getSimpleName() + ").");
  }

  private static HttpProblem of(Status status) {
    String said = Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    return switch (status.getCode()) {
      case INVALID_ARGUMENT, OUT_OF_RANGE -> new HttpProblem(400, said);
      case UNAUTHENTICATED -> new HttpProblem(401, said);
      case PERMISSION_DENIED -> new HttpProblem(403, said);
      case NOT_FOUND -> new HttpProblem(404, said);
      case ALREADY_EXISTS, ABORTED, FAILED_PRECONDITION -> new HttpProblem(409, said);
      case RESOURCE_EXHAUSTED -> new HttpProblem(429, said);
      case UNIMPLEMENTED -> new HttpProblem(501, said);
      case UNAVAILABLE, CANCELLED ->
          new HttpProblem(
              503, status.getCause() == null ? said : "A service is out of reach. Try again.");
      case DEADLINE_EXCEEDED -> new HttpProblem(504, "A service did not answer in time.");
      default -> new HttpProblem(500, said);
    };
  }

  public int status() {
    return status;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
