package dev.latido.pipeline.patient;

import dev.latido.pipeline.engine.EngineOutput;

/** Where everything that comes of a patient's records goes. */
public interface PatientOutput extends EngineOutput {}
