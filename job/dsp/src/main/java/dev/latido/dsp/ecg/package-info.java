/** Finding, rating and labelling the beats of an ECG. */
package dev.latido.dsp.ecg;
