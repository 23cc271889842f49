package org.isolume.services.fleet.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import io.grpc.Status;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.ProviderTokens;

/**
 * Encrypts a provider's tokens by AES-GCM, with a key derived from the session's secret. Only the
 * browser holds that, so neither the database nor a backup gives the tokens away.
 */
final class SealedTokens {
  private static final int NONCE_BYTES = 12;
  private static final SecureRandom RANDOM = new SecureRandom();

  private SealedTokens() {}

  /** The nonce, then the cipher text. */
  static byte[] seal(ProviderTokens tokens, String secret) {
    byte[] nonce = new byte[NONCE_BYTES];
    RANDOM.nextBytes(nonce);
    return Bytes.concat(nonce, run(Cipher.ENCRYPT_MODE, secret, nonce, tokens.toByteArray()));
  }

  static ProviderTokens open(byte[] sealed, String secret) {
    byte[] nonce = Arrays.copyOf(sealed, NONCE_BYTES);
    byte[] text = Arrays.copyOfRange(sealed, NONCE_BYTES, sealed.length);
    return Sql.parse(ProviderTokens.parser(), run(Cipher.DECRYPT_MODE, secret, nonce, text));
  }

  private static byte[] run(int mode, String secret, byte[] nonce, byte[] input) {
    byte[] key =
        Hashing.hmacSha256(secret.getBytes(UTF_8)).hashString("provider tokens", UTF_8).asBytes();
    try {
      Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
      cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, nonce));
      return cipher.doFinal(input);
    } catch (GeneralSecurityException e) {
      throw Status.NOT_FOUND
          .withDescription("The stored session is damaged.")
          .withCause(e)
          .asRuntimeException();
    }
  }
}
