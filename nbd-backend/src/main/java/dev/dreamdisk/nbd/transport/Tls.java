package dev.dreamdisk.nbd.transport;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CRL;
import java.security.cert.CertStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/** A server's TLS identity, from a directory laid out as for nbdkit and QEMU. Thread-safe. */
public final class Tls {
    private final SSLContext context;
    private final boolean verifyPeer;

    private Tls(SSLContext context, boolean verifyPeer) {
        this.context = context;
        this.verifyPeer = verifyPeer;
    }

    /**
     * Reads {@code server-cert.pem} and {@code server-key.pem}. With {@code verifyPeer}, a client needs a certificate
     * from {@code ca-cert.pem} that {@code ca-crl.pem}, if there is one, does not revoke.
     */
    public static Tls load(Path directory, boolean verifyPeer) throws IOException {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity(directory), verifyPeer ? authority(directory) : new TrustManager[0], null);
            return new Tls(context, verifyPeer);
        } catch (GeneralSecurityException failure) {
            throw new IOException(
                    "cannot set up TLS from " + directory + ": " + failure.getMessage() + "; check its PEM files",
                    failure);
        }
    }

    /** Starts the server's side of TLS on a non-blocking socket. */
    public Transport protect(SocketChannel channel) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setNeedClientAuth(verifyPeer);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        return new TlsTransport(channel, engine);
    }

    private static KeyManager[] identity(Path directory) throws IOException, GeneralSecurityException {
        Certificate[] chain = certificates(directory.resolve("server-cert.pem")).toArray(Certificate[]::new);
        char[] password = "held in memory only".toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry(
                "server", PemKey.read(directory.resolve("server-key.pem"), chain[0].getPublicKey()), password, chain);
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, password);
        return factory.getKeyManagers();
    }

    private static TrustManager[] authority(Path directory) throws IOException, GeneralSecurityException {
        Set<TrustAnchor> anchors = new HashSet<>();
        for (Certificate certificate : certificates(directory.resolve("ca-cert.pem"))) {
            anchors.add(new TrustAnchor((X509Certificate) certificate, null));
        }
        PKIXBuilderParameters parameters = new PKIXBuilderParameters(anchors, null);
        Path revocations = directory.resolve("ca-crl.pem");
        parameters.setRevocationEnabled(Files.exists(revocations));
        if (parameters.isRevocationEnabled()) {
            try (InputStream in = Files.newInputStream(revocations)) {
                Collection<? extends CRL> lists =
                        CertificateFactory.getInstance("X.509").generateCRLs(in);
                parameters.addCertStore(CertStore.getInstance("Collection", new CollectionCertStoreParameters(lists)));
            }
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(new CertPathTrustManagerParameters(parameters));
        return new TrustManager[] {
            new IssuerHidingTrustManager((X509ExtendedTrustManager) factory.getTrustManagers()[0])
        };
    }

    private static List<Certificate> certificates(Path file) throws IOException {
        String none = file + " holds no PEM certificate; put one there";
        try (InputStream in = Files.newInputStream(file)) {
            List<Certificate> found =
                    List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
            if (found.isEmpty()) {
                throw new IOException(none);
            }
            return found;
        } catch (GeneralSecurityException failure) {
            throw new IOException(none, failure);
        }
    }
}
