//! `AssetMap\Stream`, which finishes a streamed document for the adapters.

use ext_php_rs::binary::Binary;
use ext_php_rs::binary_slice::BinarySlice;
use ext_php_rs::flags::ClassFlags;
use ext_php_rs::prelude::*;

use crate::page::Page;
use crate::results::OrThrow;

#[php_class]
#[php(name = "AssetMap\\Stream", flags = ClassFlags::Final)]
pub struct Stream(assetmap::Stream);

#[php_impl]
impl Stream {
    pub fn __construct() -> Self {
        Self(assetmap::Stream::default())
    }

    pub fn pass(&mut self, piece: BinarySlice<u8>) {
        self.0.pass(&piece);
    }

    pub fn finish(&mut self, page: &mut Page, piece: BinarySlice<u8>) -> PhpResult<Binary<u8>> {
        Ok(self.0.finish(&mut page.inner, &piece).or_throw()?.into_owned().into())
    }

    pub fn end(&mut self, page: &mut Page) -> PhpResult<String> {
        self.0.end(&mut page.inner).or_throw()
    }
}
