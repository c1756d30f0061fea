package dev.latido.connectors.message;

import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource;
import org.apache.flink.api.connector.source.lib.NumberSequenceSource.NumberSequenceSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.util.function.SerializableSupplier;

/**
 * A bounded source of messages that are in order of arrival time. Its first subtask reads them all,
 * and it cannot resume from a checkpoint.
 */
public final class IteratedSource
    implements Source<InputMessage, NumberSequenceSplit, Collection<NumberSequenceSplit>> {
  private static final long serialVersionUID = 1;

  private final SerializableSupplier<Iterator<InputMessage>> messages;

  /** Flink needs an enumerator and serializers even of a source that has no use for splits. */
  private final NumberSequenceSource unusedSplits = new NumberSequenceSource(0, 0);

  public IteratedSource(SerializableSupplier<Iterator<InputMessage>> messages) {
    this.messages = messages;
  }

  @Override
  public Boundedness getBoundedness() {
    return Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<InputMessage, NumberSequenceSplit> createReader(SourceReaderContext context) {
    boolean first = context.getIndexOfSubtask() == 0;
    return new Reader(first ? messages.get() : List.<InputMessage>of().iterator());
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> createEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context) {
    return unusedSplits.createEnumerator(context);
  }

  @Override
  public SplitEnumerator<NumberSequenceSplit, Collection<NumberSequenceSplit>> restoreEnumerator(
      SplitEnumeratorContext<NumberSequenceSplit> context, Collection<NumberSequenceSplit> state) {
    throw new UnsupportedOperationException("this source cannot resume from a checkpoint");
  }

  @Override
  public SimpleVersionedSerializer<NumberSequenceSplit> getSplitSerializer() {
    return unusedSplits.getSplitSerializer();
  }

  @Override
  public SimpleVersionedSerializer<Collection<NumberSequenceSplit>>
      getEnumeratorCheckpointSerializer() {
    return unusedSplits.getEnumeratorCheckpointSerializer();
  }

  private static final class Reader implements SourceReader<InputMessage, NumberSequenceSplit> {
    private final Iterator<InputMessage> messages;
    private long latestMillis = Long.MIN_VALUE;

    Reader(Iterator<InputMessage> messages) {
      this.messages = messages;
    }

    @Override
    public InputStatus pollNext(ReaderOutput<InputMessage> output) {
      if (!messages.hasNext()) {
        return InputStatus.END_OF_INPUT;
      }
      InputMessage message = messages.next();
      if (message.arrivalMillis() > latestMillis) {
        latestMillis = message.arrivalMillis();
        output.emitWatermark(new Watermark(latestMillis - 1));
      }
      output.collect(message, message.arrivalMillis());
      return InputStatus.MORE_AVAILABLE;
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public List<NumberSequenceSplit> snapshotState(long checkpointId) {
      return List.of();
    }

    @Override
    public void start() {}

    @Override
    public void addSplits(List<NumberSequenceSplit> splits) {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void close() {}
  }
}
