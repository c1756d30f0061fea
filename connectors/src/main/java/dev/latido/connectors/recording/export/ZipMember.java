package dev.latido.connectors.recording.export;

import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** One file of a zip, held to its stated size and checksum. Closing it closes the archive. */
final class ZipMember extends CheckedInputStream {
  private final ZipFile archive;
  private final ZipEntry entry;
  private long unpacked;

  ZipMember(ZipFile archive, ZipEntry entry) throws IOException {
    super(archive.getInputStream(entry), new CRC32());
    this.archive = archive;
    this.entry = entry;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    unpacked += Math.max(0, count);
    if (unpacked > entry.getSize() || (count < 0 && getChecksum().getValue() != entry.getCrc())) {
      throw new ZipException(
          "the archive is damaged: this file does not match its size or checksum");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    archive.close();
  }
}
