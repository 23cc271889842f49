package org.isolume.daemon.central;

import java.util.Optional;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.Welcome;

/** The daemon's callbacks for {@link CentralStream}. All are called on the stream's one thread. */
public interface Workstation {
  /** Returns the credentials; empty until the workstation is enrolled. */
  Optional<Credentials> credentials();

  Hello hello();

  Heartbeat heartbeat();

  void welcomed(Welcome welcome);

  void offered(DaemonTask task);
}
