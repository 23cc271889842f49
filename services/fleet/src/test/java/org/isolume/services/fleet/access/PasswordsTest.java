package org.isolume.services.fleet.access;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PasswordsTest {
  /** From Python's hashlib.pbkdf2_hmac. */
  private static final String STORED =
      "pbkdf2-sha512$1000$salt$b5d9634632bcb01bfadd7ab0bd3f637356a2e88d7e8460e0f8a8abd4cf478c09";

  @Test
  void aStoredHashStaysGoodHoweverItsAccentsAreTyped() {
    assertThat(Passwords.matches("blåbærsyltetøy", STORED)).isTrue();
    assertThat(Passwords.matches("bla\u030abærsyltetøy", STORED)).isTrue();
    assertThat(Passwords.matches("blabærsyltetøy", STORED)).isFalse();
  }

  @Test
  void onePasswordNeverGivesTheSameHashTwice() {
    Passwords passwords = new Passwords(10);
    assertThat(passwords.hash("blåbærsyltetøy")).isNotEqualTo(passwords.hash("blåbærsyltetøy"));
  }
}
