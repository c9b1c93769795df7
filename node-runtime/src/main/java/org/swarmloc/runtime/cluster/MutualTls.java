package org.swarmloc.runtime.cluster;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.apache.pekko.remote.artery.tcp.SSLEngineProvider;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import scala.Option;

/**
 * TLS 1.3 between members, in which each end must show a certificate from the cluster's authority.
 * Host names are not checked, since any member may speak for any node anyway.
 */
final class MutualTls implements SSLEngineProvider {
  private static final Logger LOG = LoggerFactory.getLogger(MutualTls.class);
  private static final String PROTOCOL = "TLSv1.3";

  private final SSLContext context;

  private MutualTls(SSLContext context) {
    this.context = context;
  }

  static MutualTls load(TlsFiles files) {
    List<X509Certificate> authorities = Pem.certificates(files.authority());
    var chain = Pem.certificates(files.certificate()).toArray(new X509Certificate[0]);
    PrivateKey key = Pem.key(files.key(), chain[0]);
    try {
      KeyStore trusted = emptyStore();
      for (X509Certificate authority : authorities) {
        trusted.setCertificateEntry("authority" + trusted.size(), authority);
      }
      var trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(trusted);
      var judge = (X509TrustManager) trust.getTrustManagers()[0];
      judge.checkClientTrusted(chain, "UNKNOWN");
      judge.checkServerTrusted(chain, "UNKNOWN");

      KeyStore own = emptyStore();
      own.setKeyEntry("member", key, new char[0], chain);
      var keys = KeyManagerFactory.getInstance("SunX509");
      keys.init(own, new char[0]);
      var context = SSLContext.getInstance(PROTOCOL);
      context.init(keys.getKeyManagers(), new TrustManager[] {new Doorkeeper(judge)}, null);
      return new MutualTls(context);
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(
          files.certificate().toString(),
          "members would refuse it: it must be in date, signed by "
              + files.authority()
              + ", and good for both ends of TLS",
          e);
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }

  @Override
  public SSLEngine createServerSSLEngine(String host, int port) {
    SSLEngine engine = engine(false);
    engine.setNeedClientAuth(true);
    return engine;
  }

  @Override
  public SSLEngine createClientSSLEngine(String host, int port) {
    return engine(true);
  }

  private SSLEngine engine(boolean client) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(client);
    engine.setEnabledProtocols(new String[] {PROTOCOL});
    return engine;
  }

  @Override
  public Option<Throwable> verifyClientSession(String host, SSLSession session) {
    return Option.empty();
  }

  @Override
  public Option<Throwable> verifyServerSession(String host, SSLSession session) {
    return Option.empty();
  }

  /** Says whom it refuses, though not at each of the attempts that a member makes every second. */
  private static final class Doorkeeper implements X509TrustManager {
    private static final int LOG_EVERY = 100;

    private final X509TrustManager judge;
    private final AtomicLong refusals = new AtomicLong();

    Doorkeeper(X509TrustManager judge) {
      this.judge = judge;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind)
        throws CertificateException {
      try {
        judge.checkClientTrusted(chain, kind);
      } catch (CertificateException e) {
        throw noted(chain, e);
      }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind)
        throws CertificateException {
      try {
        judge.checkServerTrusted(chain, kind);
      } catch (CertificateException e) {
        throw noted(chain, e);
      }
    }

    private CertificateException noted(X509Certificate[] chain, CertificateException refusal) {
      if (refusals.getAndIncrement() % LOG_EVERY == 0) {
        LOG.warn(
            "Refused the certificate of {}: it is out of date, or not from this cluster's authority",
            Ids.quote(chain[0].getSubjectX500Principal().getName()));
      }
      return refusal;
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return judge.getAcceptedIssuers();
    }
  }
}
