pub struct Figure;
pub struct Request;
pub fn make(_: &crate::Answer, _: &Request) -> Result<Figure, verhulst::Error> {
    Ok(Figure)
}
