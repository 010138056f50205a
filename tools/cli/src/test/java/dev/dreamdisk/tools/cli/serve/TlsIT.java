package dev.dreamdisk.tools.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SampleData;
import dev.dreamdisk.tools.harness.Server;
import dev.dreamdisk.tools.harness.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TLS between the built command and real clients. JDKs differ here, so this is worth running on each. */
class TlsIT {
    /** Each directory holds what one party needs. All trust the CA, which did not sign "stranger". */
    private static final String CERTIFICATES = """
            authority() {
              openssl req -x509 -newkey rsa:2048 -nodes -keyout $1-key.pem -out $1-cert.pem -subj /CN=ca -days 2
            }
            party() {
              directory=$1 role=$2 issuer=$3 && shift 3
              mkdir $directory && cp ca-cert.pem $directory/
              openssl req -x509 -newkey "$@" -nodes -keyout $directory/$role-key.pem -out $directory/$role-cert.pem \\
                -subj /CN=$directory -days 2 -CA $issuer-cert.pem -CAkey $issuer-key.pem \\
                -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1
            }
            authority ca
            authority other
            party server server ca rsa:2048
            party rsa client ca rsa:2048
            party ec client ca ec -pkeyopt ec_paramgen_curve:P-256
            party stranger client other rsa:2048
            party revoked client ca rsa:2048
            mkdir anonymous && cp ca-cert.pem anonymous/
            printf '[ca]\\ndefault_ca=c\\n[c]\\ndatabase=index\\ndefault_md=sha256\\n' >ca.conf && : >index
            openssl ca -config ca.conf -cert ca-cert.pem -keyfile ca-key.pem -revoke revoked/client-cert.pem
            openssl ca -config ca.conf -cert ca-cert.pem -keyfile ca-key.pem -gencrl -crldays 2 -out server/ca-crl.pem
            """;

    @TempDir
    static Path directory;

    private static Server server;

    @BeforeAll
    static void start() throws Exception {
        Require.tools("nbdinfo", "nbdcopy", "qemu-img", "openssl");
        Shell.run(directory, "sh", "-ec", CERTIFICATES).ok();
        server = Server.start(
                directory, "disk.img", "--size", "16M", "--port", "0", "--tls", "server", "--tls-verify-peer");
    }

    @AfterAll
    static void stop() throws Exception {
        if (server != null) {
            try (Server running = server) {
                running.stop().ok();
            }
        }
    }

    @Test
    void theServerRunsOnTheJdkUnderTest() throws Exception {
        assertThat(Path.of("/proc/" + server.pid() + "/exe").toRealPath())
                .isEqualTo(
                        Path.of(System.getProperty("java.home"), "bin", "java").toRealPath());
    }

    @ParameterizedTest
    @ValueSource(strings = {"rsa", "ec"})
    void libnbdAndQemuGetInWithACertificateFromTheCa(String client) throws Exception {
        assertThat(Shell.run(directory, "nbdinfo", uri(client)).ok().out()).contains("with TLS");
        String port = server.uri().substring(server.uri().lastIndexOf(':') + 1);
        Result qemu = Shell.run(
                directory,
                "qemu-img",
                "info",
                "--object",
                "tls-creds-x509,id=tls,endpoint=client,dir=" + client,
                "--image-opts",
                "driver=nbd,host=127.0.0.1,tls-creds=tls,port=" + port);
        assertThat(qemu.ok().out()).contains("16777216 bytes");
    }

    @Test
    void dataComesBackWhole() throws Exception {
        Files.write(directory.resolve("source"), SampleData.text(16 << 20));
        Shell.run(directory, "sh", "-ec", "nbdcopy source \"$0\" && nbdcopy \"$0\" - | cmp - source", uri("rsa"))
                .ok();
    }

    @ParameterizedTest
    @ValueSource(strings = {"anonymous", "stranger", "revoked"})
    void anyOtherClientIsRefused(String client) throws Exception {
        Result refused = Shell.run(directory, "nbdinfo", uri(client));
        assertThat(refused.status()).isNotZero();
        assertThat(refused.err()).contains("gnutls_");
    }

    @Test
    void plainTextIsRefused() throws Exception {
        Result refused = Shell.run(directory, "nbdinfo", server.uri().replace("nbds:", "nbd:"));
        assertThat(refused.status()).isNotZero();
        // libnbd's word for NBD_REP_ERR_TLS_REQD.
        assertThat(refused.err()).contains("Operation not supported");
    }

    @Test
    void withoutVerifyPeerAClientNeedsNoCertificate() throws Exception {
        try (Server open = Server.start(directory, "open.img", "--size", "16M", "--port", "0", "--tls", "server")) {
            String uri = open.uri() + "/?tls-certificates=" + directory.resolve("anonymous");
            assertThat(Shell.run(directory, "nbdinfo", uri).ok().out()).contains("with TLS");
        }
    }

    private static String uri(String client) {
        return server.uri() + "/?tls-certificates=" + directory.resolve(client);
    }
}
