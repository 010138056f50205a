package dev.dreamdisk.nbd.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a private key in the forms that OpenSSL (PKCS #8) and certtool (PKCS #1, SEC 1) write. */
final class PemKey {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN (RSA |EC )?PRIVATE KEY-----([\\w+/=\\s]+)-----END");
    private static final byte DER_SEQUENCE = 0x30;
    private static final byte DER_OCTET_STRING = 0x04;
    private static final byte[] DER_ZERO = {0x02, 1, 0};

    private PemKey() {}

    /** Reads the key that belongs to {@code publicKey}. */
    static PrivateKey read(Path file, PublicKey publicKey) throws IOException {
        Matcher block = BLOCK.matcher(Files.readString(file, ISO_8859_1));
        if (!block.find()) {
            throw new IOException(file + " holds no unencrypted PEM private key; make one with 'openssl pkey'");
        }
        String mismatch = file + " is not the key of the server's certificate; put a matching pair there";
        try {
            byte[] der = Base64.getMimeDecoder().decode(block.group(2));
            PrivateKey key = KeyFactory.getInstance(publicKey.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(block.group(1) == null ? der : toPkcs8(der, publicKey)));
            if (!arePair(key, publicKey)) {
                throw new IOException(mismatch);
            }
            return key;
        } catch (GeneralSecurityException | IllegalArgumentException failure) {
            throw new IOException(mismatch, failure);
        }
    }

    /** PKCS #8 is version 0, the algorithm and the older form. The public key's encoding starts with that algorithm. */
    private static byte[] toPkcs8(byte[] olderForm, PublicKey publicKey) {
        byte[] info = publicKey.getEncoded();
        int start = 2 + (info[1] < 0 ? info[1] & 0x7F : 0);
        byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + info[start + 1]);
        return der(DER_SEQUENCE, DER_ZERO, algorithm, der(DER_OCTET_STRING, olderForm));
    }

    private static byte[] der(byte tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteBuffer out = ByteBuffer.allocate(4 + length).put(tag);
        if (length > 0xFF) {
            out.put((byte) 0x82).putShort((short) length);
        } else if (length > 0x7F) {
            out.put((byte) 0x81).put((byte) length);
        } else {
            out.put((byte) length);
        }
        for (byte[] part : parts) {
            out.put(part);
        }
        byte[] encoded = new byte[out.position()];
        out.get(0, encoded);
        return encoded;
    }

    private static boolean arePair(PrivateKey privateKey, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (publicKey.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> publicKey.getAlgorithm();
                });
        signature.initSign(privateKey);
        signature.update(DER_ZERO);
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update(DER_ZERO);
        return signature.verify(signed);
    }
}
