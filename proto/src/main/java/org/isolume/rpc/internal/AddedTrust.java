package org.isolume.rpc.internal;

import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.ManagerFactoryParameters;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.TrustManagerFactorySpi;
import org.jspecify.annotations.Nullable;

/**
 * Adds a file of certificate authorities to the system's, for every TLS connection of this process.
 *
 * <p>The JDK, Netty, Jakarta Mail and the PostgreSQL driver each build their own TLS context, but
 * all ask the first security provider for the default trust. This is such a provider. A connection
 * that names its own authorities is not affected.
 */
public final class AddedTrust extends Provider {
  private static final long serialVersionUID = 1;
  private static final String NAME = "IsolumeAddedTrust";

  private AddedTrust(FileTrust trust) {
    super(NAME, "1", "The system's certificate authorities and those of one file");
    putService(
        new Provider.Service(
            this, "TrustManagerFactory", "PKIX", AddedTrustFactory.class.getName(), null, null) {
          @Override
          public Object newInstance(@Nullable Object parameter) {
            return new AddedTrustFactory(trust);
          }
        });
  }

  /**
   * Takes effect for the clients that are made from now on, in place of any earlier file.
   *
   * @return what undoes it
   * @throws IllegalArgumentException with a message for the user
   */
  public static synchronized Runnable install(Path file) {
    try {
      FileTrust trust = new FileTrust(file, List.of(FileTrust.standard(null).getAcceptedIssuers()));
      SSLContext before = SSLContext.getDefault();
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {trust}, null);
      Security.removeProvider(NAME);
      Security.insertProviderAt(new AddedTrust(trust), 1);
      makeDefault(context);
      return () -> {
        Security.removeProvider(NAME);
        makeDefault(before);
      };
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "Cannot read the system's certificate authorities: " + e.getMessage(), e);
    }
  }

  public static boolean isInstalled() {
    return Security.getProvider(NAME) != null;
  }

  private static void makeDefault(SSLContext context) {
    SSLContext.setDefault(context);
    HttpsURLConnection.setDefaultSSLSocketFactory(context.getSocketFactory());
  }

  private static final class AddedTrustFactory extends TrustManagerFactorySpi {
    private final FileTrust usual;
    private TrustManager[] managers = {};

    AddedTrustFactory(FileTrust usual) {
      this.usual = usual;
    }

    @Override
    protected void engineInit(@Nullable KeyStore store) throws KeyStoreException {
      try {
        managers = new TrustManager[] {store == null ? usual : FileTrust.standard(store)};
      } catch (GeneralSecurityException e) {
        throw new KeyStoreException(e);
      }
    }

    @Override
    protected void engineInit(ManagerFactoryParameters parameters)
        throws InvalidAlgorithmParameterException {
      try {
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX", "SunJSSE");
        factory.init(parameters);
        managers = factory.getTrustManagers();
      } catch (GeneralSecurityException e) {
        throw new InvalidAlgorithmParameterException(e);
      }
    }

    @Override
    protected TrustManager[] engineGetTrustManagers() {
      return managers.clone();
    }
  }
}
