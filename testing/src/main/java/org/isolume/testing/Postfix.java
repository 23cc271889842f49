package org.isolume.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A Postfix on loopback with a folder of its own. It takes mail only over TLS, and only for {@link
 * #ADDRESS}, which it delivers to a local mailbox. It has no way to send mail on.
 */
public final class Postfix implements AutoCloseable {
  public static final String ADDRESS = "lead@example.org";
  private static final int NOBODY = 65_534;

  private final Path program = Needs.program("postfix");
  private final int startTlsPort = Listener.freePort();
  private final int implicitTlsPort = Listener.freePort();
  private final Path folder;

  public Postfix(PrivateAuthority authority) throws IOException {
    Needs.that("root".equals(System.getProperty("user.name")), "root, to start Postfix");
    // Not inside the test's folder, which Postfix's own user may not enter.
    folder = Files.createTempDirectory("isolume-postfix");
    for (String part : List.of("etc", "queue", "mail")) {
      Files.createDirectory(folder.resolve(part));
    }
    Programs.run("chmod", "755", folder);
    Programs.run("chown", NOBODY, folder.resolve("mail"));
    Files.writeString(
        folder.resolve("etc/main.cf"),
        """
        compatibility_level = 3.6
        queue_directory = @folder/queue
        data_directory = @folder/data
        maillog_file_prefixes = @folder
        maillog_file = @folder/log
        myhostname = mail.example.org
        inet_interfaces = 127.0.0.1
        inet_protocols = ipv4
        mynetworks = 127.0.0.1
        mydestination =
        alias_maps =
        smtpd_peername_lookup = no
        default_transport = error:only the local mailbox
        relay_transport = error:only the local mailbox
        virtual_mailbox_domains = example.org
        virtual_mailbox_base = @folder/mail
        virtual_mailbox_maps = inline:{ %s=box/ }
        virtual_uid_maps = static:%d
        virtual_gid_maps = static:%d
        smtpd_tls_security_level = encrypt
        smtpd_tls_received_header = yes
        smtpd_tls_chain_files = %s %s
        """
            .formatted(ADDRESS, NOBODY, NOBODY, authority.key("mail"), authority.issue("mail"))
            .replace("@folder", folder.toString()));
    Files.writeString(
        folder.resolve("etc/master.cf"),
        """
        127.0.0.1:%d inet n - n - - smtpd
        127.0.0.1:%d inet n - n - - smtpd -o smtpd_tls_wrappermode=yes
        cleanup unix n - n - 0 cleanup
        qmgr unix n - n 300 1 qmgr
        tlsmgr unix - - n 1000? 1 tlsmgr
        rewrite unix - - n - - trivial-rewrite
        bounce unix - - n - 0 bounce
        defer unix - - n - 0 bounce
        trace unix - - n - 0 bounce
        error unix - - n - - error
        virtual unix - n n - - virtual
        anvil unix - - n - 1 anvil
        proxymap unix - - n - - proxymap
        postlog unix-dgram n - n - 1 postlogd
        """
            .formatted(startTlsPort, implicitTlsPort));
    // Postfix waits for a configuration to be some seconds old before it reads it.
    Programs.run(
        "touch",
        "-d",
        "1 minute ago",
        folder.resolve("etc/main.cf"),
        folder.resolve("etc/master.cf"));
    Programs.Result started = control("start");
    if (started.status() != 0) {
      Path log = folder.resolve("log");
      throw new IllegalStateException(
          started.err() + (Files.exists(log) ? Files.readString(log) : ""));
    }
  }

  /** Where it demands STARTTLS. */
  public int startTlsPort() {
    return startTlsPort;
  }

  public int implicitTlsPort() {
    return implicitTlsPort;
  }

  /** The messages in the mailbox, with their headers, in no order. */
  public List<String> delivered() {
    Path box = folder.resolve("mail/box/new");
    List<String> messages = new ArrayList<>();
    if (Files.isDirectory(box)) {
      try (Stream<Path> files = Files.list(box)) {
        for (Path file : files.toList()) {
          messages.add(Files.readString(file));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return messages;
  }

  @Override
  public void close() {
    control("abort");
    Programs.run("rm", "-r", folder);
  }

  private Programs.Result control(String action) {
    return Programs.run(program, "-c", folder.resolve("etc"), action);
  }
}
