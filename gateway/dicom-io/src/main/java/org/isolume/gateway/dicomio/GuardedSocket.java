package org.isolume.gateway.dicomio;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketImpl;
import java.net.SocketOption;
import java.net.SocketTimeoutException;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A socket wrapper that puts a {@link PduGuard} on the input. It delegates only what an association
 * uses.
 */
final class GuardedSocket extends Socket {
  private final Socket socket;
  private final AtomicBoolean answering = new AtomicBoolean();
  private final AtomicBoolean answeredLately = new AtomicBoolean();

  GuardedSocket(Socket socket) throws SocketException {
    super((SocketImpl) null);
    this.socket = socket;
  }

  @Override
  public InputStream getInputStream() throws IOException {
    InputStream patient =
        new FilterInputStream(socket.getInputStream()) {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            while (true) {
              try {
                return in.read(into, offset, length);
              } catch (SocketTimeoutException e) {
                if (!answering.get() && !answeredLately.getAndSet(false)) {
                  throw e;
                }
              }
            }
          }
        };
    return new PduGuard(new BufferedInputStream(patient));
  }

  /**
   * Begins a request that is answered from another thread. Until {@link #endAnswer}, the caller may
   * be silent for longer than the socket's timeout. False if one is under way already.
   */
  boolean beginAnswer() {
    return answering.compareAndSet(false, true);
  }

  void endAnswer() {
    answeredLately.set(true);
    answering.set(false);
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    return socket.getOutputStream();
  }

  @Override
  public InetAddress getInetAddress() {
    return socket.getInetAddress();
  }

  @Override
  public Set<SocketOption<?>> supportedOptions() {
    return socket.supportedOptions();
  }

  @Override
  public <T> Socket setOption(SocketOption<T> name, T value) throws IOException {
    return socket.setOption(name, value);
  }

  @Override
  public void setSoLinger(boolean on, int seconds) throws SocketException {
    socket.setSoLinger(on, seconds);
  }

  @Override
  public synchronized void close() throws IOException {
    socket.close();
  }

  @Override
  public String toString() {
    return socket.toString();
  }
}
