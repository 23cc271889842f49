package org.isolume.cli;

import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.Optional;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.core.BadInputException;
import org.isolume.rpc.internal.ConnectionProblems;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Maps an exception from a command to one message and an exit status. */
final class Problems {
  private Problems() {}

  static int usage(ParameterException problem, PrintWriter err) {
    say(err, String.valueOf(problem.getMessage()));
    UnmatchedArgumentException.printSuggestions(problem, err);
    err.println("See '" + problem.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_INPUT;
  }

  static int report(Throwable problem, PrintWriter err) {
    if (System.getenv("ISOLUME_DEBUG") != null) {
      problem.printStackTrace(err);
    }
    if (problem instanceof StatusRuntimeException || problem instanceof StatusException) {
      return report(Status.fromThrowable(problem), err);
    }
    if (problem instanceof OutOfMemoryError) {
      say(err, "Out of memory. Give Java more, as with ISOLUME_JAVA_OPTS=-Xmx4g.");
    } else if (problem.getClass().getName().startsWith("org.isolume.")) {
      say(err, String.valueOf(problem.getMessage()));
    } else {
      say(err, problem + " (ISOLUME_DEBUG=1 shows where)");
    }
    return problem instanceof BadInputException ? ExitStatus.BAD_INPUT : ExitStatus.FAULT;
  }

  private static int report(Status status, PrintWriter err) {
    Optional<String> onTheWay = ConnectionProblems.of(status);
    if (onTheWay.isPresent()) {
      // A description that holds the explanation also says which connection it is about.
      String said = String.valueOf(status.getDescription());
      say(err, said.contains(onTheWay.get()) ? said : "Cannot reach the server: " + onTheWay.get());
      return ExitStatus.FAULT;
    }
    String description =
        Objects.requireNonNullElse(status.getDescription(), status.getCode().name());
    switch (status.getCode()) {
      case INVALID_ARGUMENT,
          NOT_FOUND,
          ALREADY_EXISTS,
          FAILED_PRECONDITION,
          OUT_OF_RANGE,
          UNAUTHENTICATED,
          PERMISSION_DENIED -> {
        say(err, description);
        return ExitStatus.BAD_INPUT;
      }
      case UNAVAILABLE -> {
        Throwable cause = status.getCause();
        say(err, "Cannot reach the server: " + (cause == null ? description : cause.getMessage()));
      }
      case UNIMPLEMENTED -> say(err, "The server does not offer this: " + description);
      case DEADLINE_EXCEEDED -> say(err, "The server did not answer in time.");
      default -> say(err, description);
    }
    return ExitStatus.FAULT;
  }

  private static void say(PrintWriter err, String message) {
    err.println("isolume: " + Output.printable(message));
    err.flush();
  }
}
