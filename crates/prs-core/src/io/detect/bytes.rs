//! Settles how the bytes of an input become terms.

use super::lookalike;
use super::plan::Plan;
use super::survey::Survey;
use crate::io::decode::bytes::ByteDecoder;
use crate::io::decode::npy::{Header, is_npy};
use crate::io::decode::rule::Words;
use crate::io::dtype::Kind;
use crate::io::{Dtype, Format, Layout, ReadError, ReadOptions};

/// The most numbers that a proposal rests on.
const SAMPLE_NUMBERS: usize = 8192;

/// Plans the reading of an input that is not text.
pub(crate) fn plan(head: &[u8], options: &ReadOptions) -> Result<Plan<ByteDecoder>, ReadError> {
    let plan = if is_npy(head) && options.format != Some(Format::Binary) {
        plan_npy(head, options)?
    } else if options.dtype.is_some() || options.has_rule() {
        plan_numbers(head, options)?
    } else {
        match options.format.unwrap_or_else(|| byte_format(head)) {
            Format::Array if options.format.is_some() => return Err(lacks_dtype(head, options)),
            Format::Array => plan_array(head, Dtype::little(Kind::Signed, 1), None, options)?,
            Format::Bytes => plan_terms(head, options)?,
            _ => plan_packed(head, options),
        }
    };
    let lacks_lines = options.has_line_streams && plan.layout.line_terms.is_none();
    if options.column.is_some() || options.skip_lines.is_some() || lacks_lines {
        return Err(ReadError::NotText(plan.layout.format));
    }
    Ok(plan)
}

/// Plans the reading of the bytes that a dump or base64 spells. They are packed, unless an option
/// says otherwise.
pub(crate) fn plan_unwrapped(
    head: &[u8],
    options: &ReadOptions,
) -> Result<Plan<ByteDecoder>, ReadError> {
    if options.dtype.is_some() || options.has_rule() {
        plan_numbers(head, options)
    } else {
        Ok(plan_packed(head, options))
    }
}

/// The format of bytes that no option describes. An array is one of signed bytes.
fn byte_format(head: &[u8]) -> Format {
    let share = |wanted: u8| head.iter().filter(|&&byte| byte == wanted).count();
    let zeros = share(0);
    let ones = share(1);
    let minus_ones = share(0xFF);
    // A few other bytes among many ones are damage, which the reader reports at its place.
    let is_damaged = 100 * (zeros + ones) >= 99 * head.len() && 10 * ones >= head.len();
    let is_clean = ones > 0 && zeros + ones == head.len();
    if ones > 0 && minus_ones > 0 && ones + minus_ones == head.len() && head.len() >= 8 {
        Format::Array
    } else if is_clean || is_damaged {
        Format::Bytes
    } else {
        Format::Binary
    }
}

fn plan_packed(head: &[u8], options: &ReadOptions) -> Plan<ByteDecoder> {
    let layout = Layout::new(Format::Binary, options);
    let plan = Plan::new(ByteDecoder::Packed(options.bit_order), layout);
    plan.warning(lookalike::of_packed(head, options))
}

fn plan_terms(head: &[u8], options: &ReadOptions) -> Result<Plan<ByteDecoder>, ReadError> {
    let surveyed = options.format.and_then(|_| survey(head, Dtype::BYTE));
    if let Some(survey) = surveyed.filter(|survey| !survey.are_terms()) {
        return Err(ReadError::Doubt(survey.doubt(options)));
    }
    let plan = Plan::new(ByteDecoder::Terms(0), Layout::new(Format::Bytes, options));
    Ok(plan.warning(lookalike::wide_terms(head, options)))
}

/// Without a type, each byte is a number.
fn plan_numbers(head: &[u8], options: &ReadOptions) -> Result<Plan<ByteDecoder>, ReadError> {
    if let Some(dtype) = options.dtype {
        return plan_array(head, dtype, None, options);
    }
    let is_too_wide = options.word_bits.or(options.word_terms()) > Some(Dtype::BYTE.bits());
    let is_wider = || lookalike::array_type(head).is_some_and(|dtype| dtype.bytes > 1);
    if is_too_wide || options.format != Some(Format::Bytes) && is_wider() {
        return Err(lacks_dtype(head, options));
    }
    let mut plan = plan_array(head, Dtype::BYTE, None, options)?;
    plan.layout.format = Format::Bytes;
    plan.layout.dtype = None;
    Ok(plan)
}

fn lacks_dtype(head: &[u8], options: &ReadOptions) -> ReadError {
    match lookalike::array_type(head) {
        Some(dtype) => ReadError::Doubt(lookalike::as_array(dtype, head, options)),
        None => ReadError::NoDtype,
    }
}

fn plan_npy(head: &[u8], options: &ReadOptions) -> Result<Plan<ByteDecoder>, ReadError> {
    let header = Header::parse(head)?;
    if let Some(given) = options.dtype.filter(|&given| given != header.dtype) {
        let fault = format!("the NumPy file holds {}, not {given}", header.dtype);
        return Err(ReadError::Options(fault));
    }
    if header.numbers == 0 {
        return Err(ReadError::Empty);
    }
    let mut plan = plan_array(
        &head[header.len..],
        header.dtype,
        Some(header.numbers),
        options,
    )?;
    plan.header_len = header.len;
    let terms_each = options.word_terms().or(plan.layout.word_bits).unwrap_or(1);
    let row_terms = header.row_len.filter(|_| options.has_line_streams);
    let row_terms = row_terms.map(|numbers| numbers.saturating_mul(terms_each as u64));
    plan.layout.line_terms = row_terms.map(|terms| terms.try_into().unwrap_or(usize::MAX));
    Ok(plan)
}

fn plan_array(
    body: &[u8],
    dtype: Dtype,
    promised: Option<u64>,
    options: &ReadOptions,
) -> Result<Plan<ByteDecoder>, ReadError> {
    let mut settled = *options;

    let survey = survey(body, dtype);
    match &survey {
        Some(survey) if options.has_rule() || survey.are_terms() => {}
        Some(survey) if dtype.kind != Kind::Float && survey.suggests_width(dtype.bits()) => {
            settled = options.word_bits(dtype.bits());
        }
        Some(survey) => {
            let start = format!("this is an array of {dtype}, in which ");
            let doubt = survey.doubt(options).introduced_by(&start);
            return Err(ReadError::Doubt(doubt));
        }
        None => {}
    }
    let decoder = ByteDecoder::array(dtype, Words::new(&settled), promised);
    let layout = Layout {
        dtype: Some(dtype),
        ..Layout::new(Format::Array, &settled)
    };
    Ok(Plan::new(decoder, layout).watching(survey, &settled))
}

fn survey(body: &[u8], dtype: Dtype) -> Option<Survey> {
    Survey::of(dtype.values(body).take(SAMPLE_NUMBERS))
}
