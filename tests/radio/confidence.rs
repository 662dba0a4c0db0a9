//! The receiver's risk and error probabilities.

use polarssd::ReceivedFrame;

use crate::signal::{SYNC_64, Signal, receive};

#[test]
fn error_probabilities_come_on_request_and_point_at_the_wrong_frames() {
    let mut signal = Signal::new("rm:64:42", SYNC_64);
    signal.frames_per_burst = 2;
    signal.bursts(1000, 100);
    signal.noise(2.5);
    let (plain, mut receiver) = (signal.receive(), signal.receiver());
    receiver.set_confidence(true);
    let weighed = receive(&mut receiver, &signal.samples, || 777);

    assert_eq!(plain.len(), weighed.len());
    let (mut right, mut wrong) = (Vec::new(), Vec::new());
    for ((bits, frame), (same_bits, same)) in plain.iter().zip(&weighed) {
        assert_eq!((bits, frame.offset), (same_bits, same.offset));
        assert_eq!((frame.info, frame.error_probability), (same.info, None));
        match signal.sent.get(&frame.offset) == Some(bits) {
            true => right.push(same.error_probability.unwrap()),
            false => wrong.push(same.error_probability.unwrap()),
        }
    }
    let mean = |all: &[f64]| all.iter().sum::<f64>() / all.len() as f64;
    let (predicted, real) = (right.iter().chain(&wrong).sum::<f64>(), wrong.len());
    println!("{predicted:.1} errors predicted, {real} real");
    assert!(real > 20 && mean(&wrong) > 5.0 * mean(&right));
}

#[test]
fn a_risk_saves_nodes_and_still_notices_the_end_of_a_burst() {
    let mut signal = Signal::new("polar:256:128,design=nr,crc=crc11", SYNC_64);
    signal.frames_per_burst = 3;
    signal.bursts(10, 100);
    signal.burst(2);
    signal.gap(300);
    signal.noise(3.5);
    let mut receiver = signal.receiver();
    assert!(receiver.set_risk(1.0).is_err());
    receiver.set_risk(1e-4).unwrap();
    let (proof, risk) = (
        signal.receive(),
        receive(&mut receiver, &signal.samples, || 777),
    );

    let outcome = signal.judge(&risk);
    assert_eq!((outcome.right, &outcome), (32, &signal.judge(&proof)));
    let sum = |frames: &[(_, ReceivedFrame)], of: fn(&ReceivedFrame) -> u64| -> u64 {
        frames[..32].iter().map(|(_, frame)| of(frame)).sum()
    };
    assert_eq!(sum(&proof, |it| it.info.is_likely().into()), 0);
    assert!(sum(&risk, |it| it.info.is_likely().into()) > 0);
    assert!(sum(&risk, |it| it.info.nodes) < sum(&proof, |it| it.info.nodes));
}
