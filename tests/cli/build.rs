//! `network build` and `network improve`.
