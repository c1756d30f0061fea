package dev.latido.schema;

import org.apiguardian.api.API;

/** Why a record went to the rejected topic. The names are published. */
@API(status = API.Status.STABLE)
public enum RejectReason {
  UNDECODABLE,
  UNKNOWN_SCHEMA,
  BAD_ID,
  WRONG_TOPIC,
  WRONG_RATE,
  BAD_TIME,
  BAD_CHANNELS,
  RAGGED_CHANNELS,
  BAD_VALUE,
  TOO_LARGE,
  BAD_PROFILE,
  TOO_LATE,
  OUT_OF_SEQUENCE,
  OTHER_DEVICE,
  FLOOD,
  DISCHARGED,
  ANALYSIS_FAILED,
  UNKNOWN_INCIDENT
}
