//! H.264 video in an MP4 file.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use mp4::{AvcConfig, MediaConfig, Mp4Config, Mp4Sample, Mp4Writer, TrackConfig};
use openh264::OpenH264API;
use openh264::encoder::{
    Encoder, EncoderConfig, FrameRate, FrameType, IntraFramePeriod, RateControlMode, VuiConfig,
};
use openh264::formats::{RgbaSliceU8, YUVBuffer};
use resvg::tiny_skia::Pixmap;

use super::film::Fault;

/// Times are in hundredths of a second, as in a GIF.
const TIMESCALE: u32 = 100;
/// The kinds of unit that hold the parameters of the sequence and of its pictures (ITU-T H.264, table 7-1).
const SEQUENCE: u8 = 7;
const PICTURE: u8 = 8;

pub struct Mp4File {
    encoder: Encoder,
    writer: Mp4Writer<BufWriter<File>>,
    elapsed: u64,
}

impl Mp4File {
    pub fn create(path: &Path) -> Result<Self, Fault> {
        // Small print needs a steady quality whatever the rate, and no frame may be dropped.
        let config = EncoderConfig::new()
            .rate_control_mode(RateControlMode::Off)
            .max_frame_rate(FrameRate::from_hz(8.0))
            .background_detection(false)
            .skip_frames(false)
            .intra_frame_period(IntraFramePeriod::from_num_frames(24))
            .num_threads(1)
            .vui(VuiConfig::bt601());
        let brands = [b"isom", b"iso2", b"avc1", b"mp41"].map(|brand| (*brand).into());
        let file = Mp4Config {
            major_brand: brands[0],
            minor_version: 512,
            compatible_brands: brands.to_vec(),
            timescale: TIMESCALE,
        };
        Ok(Self {
            encoder: Encoder::with_api_config(OpenH264API::from_source(), config)?,
            writer: Mp4Writer::write_start(BufWriter::new(File::create(path)?), &file)?,
            elapsed: 0,
        })
    }

    pub fn add(&mut self, picture: &Pixmap, delay: u16) -> Result<(), Fault> {
        let size = (picture.width() as usize, picture.height() as usize);
        let stream =
            self.encoder.encode(&YUVBuffer::from_rgba8_source(RgbaSliceU8::new(picture.data(), size)))?;
        let mut track = AvcConfig { width: size.0 as u16, height: size.1 as u16, ..AvcConfig::default() };
        // The encoder starts each unit with zeros and a one. The file wants its length there, and the parameters apart.
        let mut bytes = Vec::new();
        for layer in (0..stream.num_layers()).filter_map(|at| stream.layer(at)) {
            for unit in (0..layer.nal_count()).filter_map(|at| layer.nal_unit(at)) {
                let unit = &unit[unit.iter().position(|&byte| byte == 1).map_or(0, |at| at + 1)..];
                match unit.first().map(|header| header & 0x1f) {
                    Some(SEQUENCE) => track.seq_param_set = unit.to_vec(),
                    Some(PICTURE) => track.pic_param_set = unit.to_vec(),
                    _ => bytes.extend((unit.len() as u32).to_be_bytes().iter().chain(unit)),
                }
            }
        }
        if self.elapsed == 0 {
            self.writer
                .add_track(&TrackConfig { timescale: TIMESCALE, ..MediaConfig::AvcConfig(track).into() })?;
        }
        let is_sync = stream.frame_type() == FrameType::IDR;
        let sample = Mp4Sample {
            start_time: self.elapsed,
            duration: delay.into(),
            rendering_offset: 0,
            is_sync,
            bytes: bytes.into(),
        };
        self.elapsed += u64::from(delay);
        Ok(self.writer.write_sample(1, &sample)?)
    }

    pub fn finish(mut self) -> Result<(), Fault> {
        self.writer.write_end()?;
        Ok(self.writer.into_writer().flush()?)
    }
}
