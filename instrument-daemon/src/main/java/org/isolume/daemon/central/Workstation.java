package org.isolume.daemon.central;

import java.util.Optional;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.Welcome;

/** What the stream to central QA asks of the daemon. All is called on the stream's one thread. */
public interface Workstation {
  /** Empty until it is enrolled. */
  Optional<Credentials> credentials();

  Hello hello();

  Heartbeat heartbeat();

  void welcomed(Welcome welcome);

  void offered(DaemonTask task);
}
