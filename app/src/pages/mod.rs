//! One module for each subject, with its pages and the server functions that their forms post to.

pub mod access;
pub mod account;
pub mod assignments;
pub mod audit;
pub mod elsewhere;
pub mod groups;
pub mod home;
pub mod keys;
pub mod landing;
pub mod legacy;
pub mod link;
pub mod migration;
pub mod organization;
pub mod ownership;
pub mod reasons;
pub mod resources;
pub mod roles;
pub mod sign_in;
pub mod staff;
pub mod users;
