package org.isolume.integration.k8s;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** One port of a Service: it passes each connection to the next replica that is ready. */
final class ServicePort implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

  ServicePort(List<Pod> replicas, int port) throws IOException {
    inBackground(
        () -> {
          for (int turn = 0; ; turn++) {
            Socket caller = listener.accept();
            List<Pod> ready = replicas.stream().filter(Pod::isReady).toList();
            try {
              Socket replica = new Socket(ready.get(turn % ready.size()).address, port);
              pass(caller, replica);
              pass(replica, caller);
            } catch (IOException | ArithmeticException e) {
              caller.close();
            }
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  private static void pass(Socket from, Socket to) {
    inBackground(
        () -> {
          try (from;
              to) {
            to.setTcpNoDelay(true);
            return from.getInputStream().transferTo(to.getOutputStream());
          }
        });
  }

  private static void inBackground(Callable<?> work) {
    // A closed socket ends the work, and is no fault.
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }
}
