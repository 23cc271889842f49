package org.isolume.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.micronaut.http.MutableHttpResponse;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.v1.Caller;
import org.isolume.v1.Role;

/**
 * A gateway that serves one person on their own computer, who signs in by a one-time link.
 *
 * <p>A link is an empty file in the data folder, named by the hash of its code. So whoever may
 * write in that folder can make one, from any process, and deleting the file uses it up exactly
 * once.
 */
public final class SingleUser {
  /** Where a link leads. Its code is the parameter "code". */
  public static final String PATH = "/open";

  public static final Duration LINK_LIFETIME = Duration.ofMinutes(5);

  /** How long a session lasts, after which nobody can be using the gateway. */
  private static final Duration SESSION = Duration.ofHours(12);

  private static final String PREFIX = "link-";
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Path data;
  private final CountDownLatch quit = new CountDownLatch(1);
  private volatile Instant lastSignIn = Instant.now();

  public SingleUser(Path data) {
    this.data = data;
  }

  /** Makes a link, and returns its path and query. */
  public String newLink() {
    byte[] secret = new byte[32];
    RANDOM.nextBytes(secret);
    String code = HexFormat.of().formatHex(secret);
    try (DirectoryStream<Path> links = Files.newDirectoryStream(data, PREFIX + "*")) {
      for (Path link : links) {
        if (!isFresh(link)) {
          Files.deleteIfExists(link);
        }
      }
      Files.createFile(file(code));
    } catch (IOException e) {
      throw new BadInputException("Cannot write in the data folder " + data + ".", e);
    }
    return PATH + "?code=" + code;
  }

  /** Whether a link that {@link #newLink} gave can still be used. */
  public boolean isUnused(String link) {
    try {
      return isFresh(file(link.substring(link.lastIndexOf('=') + 1)));
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Uses a link up, and adds an administrator's session to the response.
   *
   * @throws HttpProblem 401 for a code that is wrong, used or too old
   */
  public MutableHttpResponse<?> signIn(
      BrowserSessions sessions, String code, MutableHttpResponse<?> next) {
    if (!useUp(file(code))) {
      throw new HttpProblem(401, "This link has been used, or is too old. Start Isolume again.");
    }
    lastSignIn = Instant.now();
    return sessions.start(
        Caller.newBuilder()
            .setName(System.getProperty("user.name"))
            .setRole(Role.ROLE_ADMINISTRATOR)
            .build(),
        next);
  }

  public void quit() {
    quit.countDown();
  }

  /** Waits until the user quits, or their last session has run out. */
  public void awaitEnd() throws InterruptedException {
    boolean ended = false;
    while (!ended) {
      ended = quit.await(1, TimeUnit.MINUTES) || lastSignIn.plus(SESSION).isBefore(Instant.now());
    }
  }

  private Path file(String code) {
    return data.resolve(PREFIX + Hashing.sha256().hashString(code, UTF_8));
  }

  /** Deletes a link, and says whether it was still good. */
  private synchronized boolean useUp(Path link) {
    try {
      boolean fresh = isFresh(link);
      return Files.deleteIfExists(link) && fresh;
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean isFresh(Path link) throws IOException {
    try {
      return Files.getLastModifiedTime(link).toInstant().plus(LINK_LIFETIME).isAfter(Instant.now());
    } catch (NoSuchFileException e) {
      return false;
    }
  }
}
